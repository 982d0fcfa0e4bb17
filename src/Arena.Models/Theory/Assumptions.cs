namespace Arena.Models;

/// <summary>The paper's conditions on a positive system. <see cref="Solver"/> checks Assumption 1.</summary>
internal static class Assumptions
{
    /// <summary>The vector s - E-bar'r. Assumption 2 says that it is positive.</summary>
    public static double[] CostMargins(PositiveProblem problem)
    {
        var blockCosts = Enumerable
            .Range(0, problem.StateCount)
            .Select(block => problem.InputCosts[problem.FirstInput[block]..problem.FirstInput[block + 1]].Sum())
            .ToArray();
        var limitColumns = problem.Limits.Transpose();
        return [.. problem.StateCosts.Select((s, i) => s - limitColumns.Dot(i, blockCosts))];
    }

    /// <summary>The least beta of Definition 1, max p over min s.</summary>
    public static double MinBeta(PositiveProblem problem, IEnumerable<double> optimalValues) =>
        optimalValues.Max() / problem.StateCosts.Min();
}
