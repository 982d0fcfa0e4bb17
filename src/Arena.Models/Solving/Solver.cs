using System.Runtime.InteropServices;
using Arena.Models.Solving;

namespace Arena.Models;

/// <summary>Solves models exactly.</summary>
public static class Solver
{
    /// <summary>The part of an error bound that allows for rounding.</summary>
    private const double Rounding = 1e-11;

    /// <summary>Iteration alone is accepted when it certifies a relative error below this.</summary>
    private const double Accepted = 1e-7;

    /// <summary>Solves an SSP by the default method.</summary>
    public static SspSolution Solve(SspModel model) => Solve(model, new());

    /// <summary>Solves an SSP.</summary>
    public static SspSolution Solve(SspModel model, SolveOptions options)
    {
        var guess = options.Method == SolveMethod.PolicyIteration ? null : new SspEquation(model).Approximate(options);
        var passes = guess is null && OutwardIteration.Suits(model) ? new OutwardIteration(model).Passes() : [];
        foreach (var pass in passes)
        {
            guess = pass.Values;
            if (Certify(model, pass.Values, pass.Pairs, isEvaluated: false) is { ErrorBound: < Accepted } solution)
            {
                return solution;
            }
        }

        var (values, pairs) = SspPolicyIteration.Solve(model, guess);
        return Certify(model, values, pairs, isEvaluated: true);
    }

    /// <summary>Solves a positive system by policy iteration.</summary>
    public static PositiveSolution Solve(PositiveModel model) => Solve(model, new());

    /// <summary>Solves a positive system, or throws <see cref="InputException"/> if it breaks Assumption 1.</summary>
    public static PositiveSolution Solve(PositiveModel model, SolveOptions options)
    {
        var equation = new PositiveEquation(model);
        var iteration = new PositivePolicyIteration(model);
        iteration.RequirePositive();
        var (values, gain) = iteration.Solve(
            options.Method == SolveMethod.PolicyIteration
                ? new double[model.Start.Length]
                : equation.Approximate(options)
        );
        var q = equation.Q(values);
        var bound = Array.TrueForAll(values, double.IsFinite)
            ? equation.P(q).Select((next, i) => Excess(values[i], next, model.Problem.StateCosts[i])).Max()
            : double.PositiveInfinity;
        return new(
            [.. values],
            [.. q],
            [.. gain],
            model.Start.Select((x, i) => x > 0 ? x * values[i] : 0).Sum(),
            bound + Rounding
        );
    }

    /// <summary>
    /// Values that are not a policy's exact cost need a bound from above too: if the policy's q passes none by more
    /// than a share e &lt; 1 of the step's cost, then it reaches the goal, at a cost of at most the values over 1 - e.
    /// </summary>
    private static SspSolution Certify(SspModel model, double[] values, int[] pairs, bool isEvaluated)
    {
        var problem = model.Problem;
        var q = new SspEquation(model).Q(values);
        var policy = new int[pairs.Length];
        var below = 0.0;
        var above = 0.0;
        for (var state = 0; state < values.Length; state++)
        {
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                below = Math.Max(below, Excess(values[state], q[pair], problem.Costs[pair]));
            }

            if (pairs[state] is >= 0 and var chosen)
            {
                policy[state] = chosen - problem.FirstPair[state];
                above = isEvaluated ? 0 : Math.Max(above, (q[chosen] - values[state]) / problem.Costs[chosen]);
            }
        }

        return new(
            [.. values],
            ImmutableCollectionsMarshal.AsImmutableArray(q),
            [.. policy],
            model.Start.Sum(start => start.Probability * values[start.State]),
            below + (above < 1 ? above / (1 - above) : double.PositiveInfinity) + Rounding);
    }

    /// <summary>
    /// Where the values are a policy's cost, they bound the optimum from above. If none passes its q by more than a
    /// share e of the step's cost, then the values over 1 + e bound it from below. A free step may pass by rounding
    /// alone.
    /// </summary>
    private static double Excess(double value, double q, double cost) =>
        !double.IsFinite(value) || value - q <= (cost > 0 ? 0 : Rounding * value) ? 0 : (value - q) / cost;
}
