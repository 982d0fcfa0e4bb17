namespace Arena.Agents.Published;

/// <summary>Warns of a problem that is too large for a learner that plans over all pairs, again and again.</summary>
internal static class PlanningTime
{
    /// <summary>A few sweeps over a pair, or a draw of its row.</summary>
    private const double SecondsPerPair = 3e-8;

    /// <summary>A learner plans about so often for each pair that it tries, as the pair's count doubles.</summary>
    private const double PlansPerPair = 3;

    /// <summary>Runs of this length make a tournament of hours.</summary>
    private const double NotableSeconds = 300;

    public static void Check(TabularProblem problem, string learner, IWarnings? warnings)
    {
        var plans = Math.Min(PlansPerPair * problem.PairCount, (double)problem.Episodes * problem.StepLimit);
        if (plans * problem.PairCount * SecondsPerPair > NotableSeconds)
        {
            warnings?.Warn(
                $"{learner} plans over all {problem.PairCount} state-action pairs many times in each run, so its runs "
                + "may take hours. --run-timeout bounds a run. scout and the linear learners suit large problems.");
        }
    }
}
