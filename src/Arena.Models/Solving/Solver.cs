using System.Collections.Immutable;
using Arena.Models.Solving;

namespace Arena.Models;

/// <summary>The optimal values and policy of an SSP.</summary>
/// <param name="Values">V* by state: the least cost over policies that surely reach the goal, or infinity.</param>
/// <param name="Policy">An optimal action by state. It surely reaches the goal wherever the value is finite.</param>
/// <param name="StartValue">The expected V* of the start.</param>
public sealed record SspSolution(ImmutableArray<double> Values, ImmutableArray<int> Policy, double StartValue);

/// <summary>The optimal cost and gain of a positive system.</summary>
/// <param name="Values">The vector p, infinite where no gain has a finite cost.</param>
/// <param name="Gain">An optimal gain, as <see cref="PositiveProblem.ApplyGain"/> takes it.</param>
/// <param name="StartValue">p'x0.</param>
public sealed record PositiveSolution(ImmutableArray<double> Values, ImmutableArray<int> Gain, double StartValue);

/// <summary>Solves models exactly.</summary>
public static class Solver
{
    /// <summary>Solves an SSP by policy iteration.</summary>
    public static SspSolution Solve(SspModel model)
    {
        var (values, policy) = SspPolicyIteration.Solve(model);
        return new([.. values], [.. policy], model.Start.Sum(start => start.Probability * values[start.State]));
    }

    /// <summary>Solves a positive system, or throws <see cref="InputException"/> if it is not positive.</summary>
    public static PositiveSolution Solve(PositiveModel model)
    {
        var (values, gain) = PositivePolicyIteration.Solve(model);
        return new([.. values], [.. gain], model.Start.Select((x, i) => x > 0 ? x * values[i] : 0).Sum());
    }
}
