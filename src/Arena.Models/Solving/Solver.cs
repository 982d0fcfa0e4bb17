using Arena.Models.Solving;

namespace Arena.Models;

/// <summary>Solves models, and proves a bound on the error. docs/methods/solver.md describes how.</summary>
public static class Solver
{
    /// <summary>Solves an SSP by the default method.</summary>
    public static SspSolution Solve(SspModel model) => Solve(model, new());

    /// <summary>Solves an SSP.</summary>
    public static SspSolution Solve(SspModel model, SolveOptions options) => new SspSolver(model, options).ToSolution();

    /// <summary>Solves a positive system by the default method.</summary>
    public static PositiveSolution Solve(PositiveModel model) => Solve(model, new());

    /// <summary>Solves a positive system, or throws <see cref="InputException"/> if it breaks Assumption 1.</summary>
    public static PositiveSolution Solve(PositiveModel model, SolveOptions options) =>
        new PositiveSolver(model, options).ToSolution();
}
