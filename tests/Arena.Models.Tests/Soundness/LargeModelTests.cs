using Arena.Models.Solving;

namespace Arena.Models.Tests;

public sealed class LargeModelTests
{
    /// <summary>
    /// Enough states for the sweeps to be tried alone, for a thinned elimination, and for no fractions.
    /// </summary>
    private const int States = 6000;

    [TestCaseSource(typeof(LargeShapes), nameof(LargeShapes.Names))]
    public void A_large_model_is_certified_and_its_values_solve_its_equation(string shape)
    {
        var model = LargeShapes.Of(shape, States);
        var solved = SolverTests.Solve(model, new());
        Assert.That(Math.Max(solved.ErrorBound, solved.GapError), Is.InRange(0, 1e-6));
        Assert.That(solved.Values.Count(double.IsInfinity), Is.EqualTo(shape == "unstable part" ? 10 : 0));
        Assert.That(Sweep(model, solved.Values), Is.EqualTo(solved.Values).Within(1e-8).Percent);
    }

    /// <summary>A textbook method's answer is always certified by policy iteration, in wide numbers.</summary>
    [TestCase("random")]
    [TestCase("free tenth")]
    [TestCase("12 decades")]
    [TestCase("positive")]
    [TestCase("unstable part")]
    public void Values_that_sweeps_prove_alone_are_within_their_bound_of_those_of_policy_iteration(string shape)
    {
        var model = LargeShapes.Of(shape, States);
        var swept = SolverTests.Solve(model, new());
        var certified = SolverTests.Solve(model, new() { Method = SolveMethod.ValueIteration });
        Assert.That(swept.Values, Is.Not.EqualTo(certified.Values), "Both took the same way.");
        Assert.That(swept.Values, Is.EqualTo(certified.Values).Within(100 * swept.ErrorBound).Percent);
        Assert.That(swept.Gaps(), Is.EqualTo(certified.Gaps()).Within(1e-7));
    }

    [TestCase(1e-6, false)]
    [TestCase(1e-12, true)]
    public void Residuals_bound_values_that_are_off_and_prove_nothing_of_those_far_off(double error, bool isProved)
    {
        var equation = new SspReduction((SspModel)LargeShapes.Of("free tenth", States)).Equation;
        var sweeps = new OutwardIteration(equation);
        sweeps.Pass();
        sweeps.Pass();
        var raised = Array.ConvertAll(sweeps.Values, value => value * (1 + error));
        var proved = new SweepBound(equation, raised, sweeps.Policy).ByValues();
        Assert.That(proved?.RelativeError, isProved ? Is.InRange(error, 1e-8) : Is.Null);
    }

    /// <summary>
    /// Each state passes all of its mass to two others, unless its input takes away or adds to one half.
    /// </summary>
    [TestCase(-0.5, 2e9 + 2)]
    [TestCase(0.1, double.PositiveInfinity)]
    public void A_large_lossless_system_needs_its_dear_inputs_or_is_proved_infinite(double effect, double value)
    {
        var random = new RandomSource(1);
        (int Row, int Column, double Value)[] Halves() =>
            [.. Enumerable.Range(0, States).Select(state => (random.Next(States), state, 0.5))];
        var halves = Halves();
        var ones = Enumerable.Repeat(1.0, States).ToArray();
        var problem = new PositiveProblem(
            SparseMatrix.Identity(States), Enumerable.Repeat(1, States), ones, Enumerable.Repeat(1e9, States));
        var b = new SparseMatrix(States, States, halves.Select(entry => entry with { Value = effect }));
        var solution = Solver.Solve(new PositiveModel(problem, new(States, States, [.. halves, .. Halves()]), b, ones));

        // A unit must pay for two inputs on average before it is gone, and using every input costs no more.
        Assert.That(solution.Values, Is.All.EqualTo(value).Within(1e-4).Percent);
        Assert.That(solution.ErrorBound, Is.InRange(0, 1e-6));
    }

    [Test]
    public void A_model_so_large_that_its_stalled_sweeps_restart_is_certified_too()
    {
        var model = (SspModel)LargeShapes.Of("rare goal", 30_000);
        var solution = Solver.Solve(model);
        Assert.That(solution.ErrorBound, Is.InRange(0, 1e-6));
        Assert.That(Sweep(model, [.. solution.Values]), Is.EqualTo(solution.Values).Within(1e-8).Percent);
    }

    [Test]
    public void A_system_is_proved_infinite_however_many_of_its_states_grow()
    {
        const int Many = 400_000;
        var ones = Enumerable.Repeat(1.0, Many).ToArray();
        var problem = new PositiveProblem(SparseMatrix.Identity(Many), new int[Many], ones, []);
        var growth = Enumerable.Range(0, Many).Select(state => (state, state, 1.2));
        var values = Solver.Solve(new PositiveModel(problem, new(Many, Many, growth), new(Many, 0, []), ones)).Values;
        Assert.That(values.Count(double.IsPositiveInfinity), Is.EqualTo(Many));
    }

    private static double[] Sweep(Model model, double[] values)
    {
        if (model is PositiveModel system)
        {
            var equation = new PositiveEquation(system);
            return equation.P(equation.Q(values));
        }

        var ssp = (SspModel)model;
        double Q(int pair) => ssp.Problem.Costs[pair] + Enumerable.Range(ssp.FirstOutcome[pair], 4)
            .Sum(k => ssp.Probabilities[k] * values.ElementAtOrDefault(ssp.Successors[k]));
        return [.. values.Select((_, state) => Enumerable.Range(3 * state, 3).Min(Q))];
    }
}
