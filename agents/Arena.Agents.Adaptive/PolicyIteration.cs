using Arena.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Arena.Agents.Adaptive;

/// <summary>
/// Solves the equation of an estimate, which may have negative entries. It alternates
/// p = (I - (A + BK)')^-1 (s + K'r) with the greedy gain. An unstable gain has no such p, so sweeps of value iteration
/// lead to the next. Each round solves a dense system. The command arena fit shares this file.
/// </summary>
internal static class PolicyIteration
{
    /// <summary>It takes a few rounds, but may cycle on an estimate that is not positive.</summary>
    private const int MaxRounds = 50;

    /// <summary>With this many unstable gains, each after twice the sweeps, none is taken to be stable.</summary>
    private const int MaxUnstableGains = 10;

    /// <summary>Two solves of one gain may differ by this share of the largest value.</summary>
    private const double Rounding = 1e-11;

    /// <summary>Returns p, or null if it finds no solution.</summary>
    public static double[]? Solve(PositiveModel model, ReadOnlySpan<int> firstGain)
    {
        var equation = new PositiveEquation(model);
        var gain = firstGain.ToArray();
        var p = new double[gain.Length];
        var unstableGains = 0;
        for (var round = 0; round < MaxRounds && unstableGains < MaxUnstableGains; round++)
        {
            if (CostOf(model, gain) is { } cost)
            {
                p = equation.P(equation.Q(cost), gain);
                if (p.Zip(cost, (next, last) => Math.Abs(next - last)).Max() <= Rounding * cost.Max())
                {
                    return cost;
                }
            }
            else
            {
                unstableGains++;
                for (var sweep = 0; sweep < 1 << unstableGains; sweep++)
                {
                    p = equation.P(equation.Q(p), gain);
                }
            }
        }

        return null;
    }

    /// <summary>Null for an unstable gain. Row i of the system is what one step does to a unit of state i.</summary>
    private static double[]? CostOf(PositiveModel model, int[] gain)
    {
        var problem = model.Problem;
        var system = Matrix<double>.Build.DenseIdentity(problem.StateCount);
        var costs = Vector<double>.Build.Dense(problem.StateCount);
        var input = new double[problem.InputCount];
        var next = new double[problem.StateCount];
        for (var i = 0; i < problem.StateCount; i++)
        {
            var unit = system.Row(i).ToArray();
            problem.ApplyGain(gain, unit, input);
            model.Advance(unit, input, next);
            costs[i] = problem.Cost(unit, input);
            system.SetRow(i, [.. unit.Zip(next, (one, flow) => one - flow)]);
        }

        var p = system.Solve(costs).ToArray();
        var least = -Rounding * p.Max();
        return p.All(value => double.IsFinite(value) && value >= least)
            ? Array.ConvertAll(p, value => Math.Max(0, value))
            : null;
    }
}
