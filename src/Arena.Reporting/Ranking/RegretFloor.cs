using Arena.Results;

namespace Arena.Reporting.Ranking;

/// <summary>
/// The least mean regret that counts in a geometric mean. Without it, 1e-9 against 1e-3 in one environment would
/// outweigh all the others. It depends on the environment alone, and so not on who is entered.
/// </summary>
internal static class RegretFloor
{
    /// <summary>A third of the least that a bundled learner pays on the paper's positive system.</summary>
    private const double ShareOfOptimalCost = 1e-4;

    public static double Of(EnvironmentRecord environment) => ShareOfOptimalCost * OptimalCost(environment);

    /// <summary>The optimal cost of a run. A goal that is free gives no scale, so an episode then counts 1.</summary>
    public static double OptimalCost(EnvironmentRecord environment)
    {
        var cost = environment.IsContinuing ? environment.Facts.Arrival?.MeanCost : environment.Facts.StartValue;
        return environment.Episodes * (cost > 0 ? cost.Value : 1);
    }
}
