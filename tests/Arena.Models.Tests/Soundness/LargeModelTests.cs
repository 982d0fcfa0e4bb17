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
        SolvedModel solved =
            model is SspModel ssp ? new SspSolver(ssp, new()) : new PositiveSolver((PositiveModel)model, new());
        Assert.That(Math.Max(solved.ErrorBound, solved.GapError), Is.InRange(0, 1e-6));
        Assert.That(solved.Values.Count(double.IsInfinity), Is.EqualTo(shape == "unstable part" ? 10 : 0));
        Assert.That(Sweep(model, solved.Values), Is.EqualTo(solved.Values).Within(1e-8).Percent);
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
