using Arena.Models.Solving;

namespace Arena.Models.Tests;

public sealed class SoundnessTests
{
    private const int Cases = 400;

    [Test]
    public void On_hard_SSPs_the_error_is_within_a_small_bound_and_only_the_infinite_is_infinite(
        [Values] SolveMethod method)
    {
        HardModels.Ssp.ForAllModels(Cases, model =>
        {
            var solution = Solver.Solve(model, SolverTests.By(method));
            Assert.That(solution.ErrorBound, Is.InRange(0, 1e-6));
            AssertWithin(solution.ErrorBound, solution.Values, BruteForce.Values(model));
            AssertWithin(solution.ErrorBound, solution.Values, BruteForce.ValuesOf(model, solution.Policy));
        });
    }

    [Test]
    public void On_hard_positive_systems_the_error_is_within_the_bound_and_only_the_infinite_is_infinite(
        [Values] SolveMethod method)
    {
        var certified = 0;
        var infinite = 0;
        HardModels.Positive.ForAllModels(Cases, model =>
        {
            var solution = Solver.Solve(model, SolverTests.By(method));
            AssertWithin(solution.ErrorBound, solution.Values, BruteForce.Values(model));
            AssertWithin(solution.ErrorBound, solution.Values, BruteForce.ValuesOf(model, solution.Gain));
            certified += solution.ErrorBound < 1e-6 ? 1 : 0;
            infinite += solution.Values.Contains(double.PositiveInfinity) ? 1 : 0;
        });

        // A bound that is always infinite would pass, and so would models that never are.
        Assert.That(certified, Is.InRange(0.8 * Cases, Cases));
        Assert.That(infinite, Is.InRange(0.1 * Cases, 0.9 * Cases));
    }

    [Test]
    public void Gaps_are_accurate_beside_a_steps_cost_however_large_the_values_are()
    {
        HardModels.Ssp.ForAllModels(Cases, model =>
        {
            var values = BruteForce.Values(model);
            var gaps = new SspSolver(model, new()).Gaps();
            var largestCost = model.Problem.Costs.Max();
            foreach (var state in Enumerable.Range(0, Array.IndexOf(values, null) < 0 ? values.Length : 0))
            {
                for (var pair = model.Problem.FirstPair[state]; pair < model.Problem.FirstPair[state + 1]; pair++)
                {
                    var q = BruteForce.Row(model, pair).Zip(values, (p, value) => p * value!)
                        .Aggregate((Fraction)model.Problem.Costs[pair], (a, b) => a + b);
                    var gap = (q - values[state]!).ToDouble();
                    Assert.That(gaps[pair], Is.EqualTo(gap).Within((1e-6 * largestCost) + (1e-12 * gap)));
                }
            }
        });
    }

    [TestCase("dear-input.json", 200_001, 1e-10)]
    [TestCase("dear-input-beside-unstable.json", 200_001, 1e-10)]
    [TestCase("free-rare-exit.csv", 0, 1e-10)]
    [TestCase("lock-60.csv", 2_305_843_009_213_693_950, 1e-10)]
    [TestCase("nearly-unstable.json", 1_857_142_858.57, 1e-6)]
    [TestCase("nearly-unstable.json", 1_857_142_719.64, 1e-6)]
    public void A_small_hard_model_has_its_value_within_a_tight_bound(string file, double value, double mostBound)
    {
        foreach (var options in Enum.GetValues<SolveMethod>().Select(SolverTests.By))
        {
            var model = ReaderTests.Read(Repository.Case(file), []);
            var solved = SolverTests.Solve(model, options);
            Assert.That(solved.ErrorBound, Is.InRange(0, mostBound));
            Assert.That(solved.Values[0], Is.EqualTo(value).Within(solved.ErrorBound * value));
        }
    }

    [Test]
    public void In_a_lock_of_60_each_dear_action_has_a_gap_of_exactly_1()
    {
        var gaps = new SspSolver((SspModel)ReaderTests.Read(Repository.Case("lock-60.csv"), []), new()).Gaps();
        Assert.That(gaps, Is.EqualTo(Enumerable.Range(0, 120).Select(pair => 1 - (pair % 2))));
    }

    [Test]
    public void A_finite_value_that_overflows_is_refused_and_not_called_infinite()
    {
        var builder = new SspModelBuilder();
        for (var state = 1; state <= 30; state++)
        {
            builder.AddState().AddAction().AddOutcome(state < 30 ? state : -1, 1e-12, 1).AddOutcome(0, 1 - 1e-12, 1);
        }

        var model = builder.Build();
        Assert.That(() => Solver.Solve(model), Throws.TypeOf<InputException>().With.Message.Contains("is finite, but"));
    }

    private static void AssertWithin(double bound, IReadOnlyList<double> found, Fraction?[] exact)
    {
        Assert.That(found.Select(double.IsFinite), Is.EqualTo(exact.Select(value => value is not null)));
        foreach (var (value, truth) in found.Zip(exact).Where(entry => entry.Second is not null))
        {
            var error =
                truth!.Above.IsZero ? value == 0 ? 0 : double.PositiveInfinity : ((value - truth) / truth).ToDouble();
            Assert.That(Math.Abs(error), Is.InRange(0, bound), $"{value} for {truth.ToDouble()}");
        }
    }
}
