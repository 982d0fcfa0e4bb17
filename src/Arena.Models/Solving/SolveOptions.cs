namespace Arena.Models;

/// <summary>How to find a first policy. Policy iteration then improves it, and proves the error bound.</summary>
public enum SolveMethod
{
    /// <summary>Policy iteration, from the policy that some sweeps of value iteration give.</summary>
    PolicyIteration,

    /// <summary>Value iteration on p, or on V.</summary>
    ValueIteration,

    /// <summary>Value iteration on q.</summary>
    QIteration,

    /// <summary>Linear programming, which needs <see cref="SolveOptions.LinearSolver"/>.</summary>
    LinearProgram,
}

/// <summary>The method, and what it needs.</summary>
public sealed record SolveOptions
{
    /// <summary>By default policy iteration.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>Solves linear programs.</summary>
    public ILinearSolver? LinearSolver { get; init; }

    internal ILinearSolver RequiredSolver =>
        LinearSolver ?? throw new ArgumentException("Linear programming needs a LinearSolver.");
}
