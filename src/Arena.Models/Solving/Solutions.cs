using System.Collections.Immutable;

namespace Arena.Models;

/// <summary>The optimal values and policy of an SSP.</summary>
/// <param name="Values">V* by state: the least cost over policies that surely reach the goal, or infinity.</param>
/// <param name="Q">Q* by pair.</param>
/// <param name="Policy">An optimal action by state. It surely reaches the goal wherever the value is finite.</param>
/// <param name="StartValue">The expected V* of the start.</param>
/// <param name="ErrorBound">
/// The relative error of the finite values from 1e-250 up; infinite if none could be proved.
/// </param>
public sealed record SspSolution(
    ImmutableArray<double> Values,
    ImmutableArray<double> Q,
    ImmutableArray<int> Policy,
    double StartValue,
    double ErrorBound
);

/// <summary>The optimal cost and gain of a positive system.</summary>
/// <param name="Values">The vector p, infinite where no gain has a finite cost.</param>
/// <param name="Q">The vector q = [s; r] + [A B]'p.</param>
/// <param name="Gain">An optimal gain, as <see cref="PositiveProblem.ApplyGain"/> takes it.</param>
/// <param name="StartValue">p'x0.</param>
/// <param name="ErrorBound">
/// The relative error of the finite entries of p from 1e-250 up; infinite if none could be proved.
/// </param>
public sealed record PositiveSolution(
    ImmutableArray<double> Values,
    ImmutableArray<double> Q,
    ImmutableArray<int> Gain,
    double StartValue,
    double ErrorBound
);
