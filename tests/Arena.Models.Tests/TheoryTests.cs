using Arena.Models.Theory;
using CsCheck;

namespace Arena.Models.Tests;

public sealed class TheoryTests
{
    private const string Upper = "Theorem 1, upper";
    private const string Lower = "Theorem 1, lower";
    private const string Storage = "Theorem 2";
    private const string Corollary = "Corollary 1";

    private static readonly string[] Names = [Upper, Lower, Storage, Corollary];

    private static readonly PositiveModel Example =
        (PositiveModel)ReaderTests.Read(Repository.Case("paper-positive.json"), []);

    [Test]
    public void The_example_has_the_papers_values()
    {
        var solution = Solver.Solve(Example);
        Assert.That(solution.Q, Is.EqualTo(new[] { 25.0 / 6, 4.5, 2.5, 1.0 / 6, 0.5, -7.0 / 6, 1 }).Within(1e-12));
        Assert.That(
            Solver.Solve((SspModel)ReaderTests.Read(Repository.Case("paper-ssp.csv"), [])).Q,
            Is.EqualTo(new[] { 25.0 / 6, 13.0 / 3, 4.5, 5, 10.0 / 3, 2.5, 3.5 }).Within(1e-12)
        );
        Assert.That(Assumptions.MinBeta(Example.Problem, solution.Values), Is.EqualTo(25.0 / 9).Within(1e-12));
    }

    [Test]
    public void Lemma_1_iterating_on_q_is_iterating_on_p() =>
        RandomModels.Positive.ForAllModels(100, model =>
        {
            var equation = new PositiveEquation(model);
            var p = new double[model.Start.Length];
            var q = new double[model.Start.Length + model.Problem.InputCount];
            for (var k = 0; k < 15; k++)
            {
                p = AsPrinted(model, p);
                q = equation.Q(equation.P(q));
                Assert.That(equation.P(q), Is.EqualTo(p).Within(1e-12));
            }
        });

    [Test]
    public void Lemma_2_what_meets_the_inequality_lies_above_p()
    {
        var cases =
            from model in RandomModels.Positive
            from factors in RandomModels.Between(0.8, 1.8).Array[model.Start.Length]
            select (model, factors);
        var met = 0;
        cases.ForAllModels(500, item =>
        {
            var (model, factors) = item;
            var solution = Solver.Solve(model);
            double[] other = [.. solution.Values.Zip(factors, (value, factor) => value * factor)];
            if (other.Zip(AsPrinted(model, other)).All(entry => entry.First >= entry.Second))
            {
                met++;
                Assert.That(factors, Is.All.GreaterThanOrEqualTo(1));
            }
        });

        Assert.That(met, Is.GreaterThan(100));
    }

    [Test]
    public void The_theorems_and_the_corollary_hold_wherever_their_premises_do()
    {
        var cases =
            from model in RandomModels.Positive
            from size in RandomModels.Between(-3, 0).Select(exponent => Math.Pow(10, exponent) / 8)
            from errors in RandomModels.Between(-size, size).Array[Dynamics(model).Length]
            from disturbances in RandomModels.Between(0, 0.001).Array[20]
            select (model, errors, disturbances);
        var held = new List<string>();
        cases.ForAllModels(1000, item =>
        {
            var (model, errors, disturbances) = item;
            double[] estimate = [.. Dynamics(model).Zip(errors, (entry, error) => entry + error)];
            var verdicts = Judge(model, estimate, valueFactor: 1, disturbances);
            Assert.That(verdicts.Values, Has.None.EqualTo(Verdict.Violated));
            held.AddRange(Names.Where(guarantee => verdicts[guarantee] == Verdict.Holds));
        });

        foreach (var guarantee in Names)
        {
            Assert.That(held.Count(name => name == guarantee), Is.GreaterThan(300), guarantee);
        }
    }

    /// <summary>With an exact estimate each bound is tight, so values that are off by 1% must break it.</summary>
    [TestCase(Upper, 0.99)]
    [TestCase(Lower, 1.01)]
    [TestCase(Storage, 0.99)]
    [TestCase(Corollary, 0.99)]
    public void Wrong_optimal_values_violate_a_guarantee_that_the_right_ones_meet(string guarantee, double factor)
    {
        Assert.That(JudgeExample(error: 0, valueFactor: 1)[guarantee], Is.EqualTo(Verdict.Holds));
        Assert.That(JudgeExample(error: 0, factor)[guarantee], Is.EqualTo(Verdict.Violated));
        Assert.That(JudgeExample(error: 0, 1 / factor)[guarantee], Is.EqualTo(Verdict.Holds));
    }

    /// <summary>beta is 25/9, so rho beta reaches 1/2 at rho = 0.18.</summary>
    [TestCase(0.17, false)]
    [TestCase(0.19, true)]
    public void A_rough_estimate_makes_the_corollary_and_then_the_lower_bound_vacuous(double rho, bool isVacuous)
    {
        var verdicts = JudgeExample(rho, valueFactor: 1);
        Assert.That(verdicts[Corollary], Is.EqualTo(Verdict.Vacuous));
        Assert.That(verdicts[Lower], Is.EqualTo(isVacuous ? Verdict.Vacuous : Verdict.Holds));
        Assert.That(new[] { verdicts[Upper], verdicts[Storage] }, Is.All.EqualTo(Verdict.Holds));
    }

    [Test]
    public void No_guarantee_applies_once_rho_beta_reaches_1()
    {
        Assert.That(JudgeExample(error: 0.35, valueFactor: 1).Values, Has.None.EqualTo(Verdict.PremiseNotMet));
        Assert.That(JudgeExample(error: 0.37, valueFactor: 1).Values, Is.All.EqualTo(Verdict.PremiseNotMet));
    }

    [Test]
    public void No_guarantee_applies_without_Assumption_2()
    {
        var dearInputs = new PositiveProblem(SparseMatrix.Identity(3), [1, 2, 1], [1.5, 1.5, 1.5], [1, 1, 1, 1]);
        var model = new PositiveModel(dearInputs, Example.A, Example.B, Example.Start);
        var verdicts = Judge(model, Dynamics(model), valueFactor: 1, disturbances: [0]);
        Assert.That(verdicts.Values, Is.All.EqualTo(Verdict.PremiseNotMet));
    }

    [Test]
    public void An_exact_estimate_does_not_vouch_for_another_gain_than_its_own()
    {
        var verdicts = Judge(Example, Dynamics(Example), valueFactor: 1, disturbances: [0], appliedGain: [0, 0, 0]);
        Assert.That(new[] { verdicts[Upper], verdicts[Storage] }, Is.All.EqualTo(Verdict.Violated));
    }

    /// <summary>Judges an estimate that is wrong in one entry of A, so that rho is that error.</summary>
    private static Dictionary<string, Verdict> JudgeExample(double error, double valueFactor)
    {
        var estimate = Dynamics(Example);
        estimate[0] += error;
        return Judge(Example, estimate, valueFactor, disturbances: new double[50]);
    }

    /// <summary>Plays an episode of the optimal gain, and judges it by a multiple of p.</summary>
    private static Dictionary<string, Verdict> Judge(
        PositiveModel model, double[] estimate, double valueFactor, double[] disturbances, int[]? appliedGain = null)
    {
        var solution = Solver.Solve(model);
        var guarantees = new Guarantees(model, [.. solution.Values.Select(value => valueFactor * value)]);
        var found = guarantees.Assess(estimate, greedy => SharesOf(model, appliedGain ?? greedy));
        var span = new CostBound(guarantees, found);
        var input = new double[model.Problem.InputCount];
        double[] state = [.. model.Start];
        foreach (var disturbance in disturbances)
        {
            var next = new double[state.Length];
            model.Problem.ApplyGain(solution.Gain.AsSpan(), state, input);
            model.Advance(state, input, next);
            next[0] += disturbance;
            span.Step(state, next);
            state = next;
        }

        return new()
        {
            [Upper] = found.Upper,
            [Lower] = found.Lower,
            [Storage] = found.Storage,
            [Corollary] = span.Verdict
        };
    }

    private static double[] SharesOf(PositiveModel model, int[] gain)
    {
        var shares = new double[model.Problem.InputCount];
        model.Problem.WritePolicy(gain, shares);
        return shares;
    }

    /// <summary>[A B], column by column.</summary>
    private static double[] Dynamics(PositiveModel model) =>
    [
        .. from matrix in new[] { model.A, model.B }
        from column in Enumerable.Range(0, matrix.ColumnCount)
        from row in Enumerable.Range(0, matrix.RowCount)
        select matrix[row, column],
    ];

    /// <summary>The right side of the algebraic equation, term by term.</summary>
    private static double[] AsPrinted(PositiveModel model, double[] p)
    {
        var problem = model.Problem;
        var states = Enumerable.Range(0, p.Length);
        double Least(int block) =>
            Enumerable
                .Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block])
                .Select(j => problem.InputCosts[j] + states.Sum(i => model.B[i, j] * p[i]))
                .Append(0)
                .Min();
        return
        [
            .. states.Select(k =>
                problem.StateCosts[k] + states.Sum(i => (model.A[i, k] * p[i]) + (Least(i) * problem.Limits[i, k]))
            ),
        ];
    }
}
