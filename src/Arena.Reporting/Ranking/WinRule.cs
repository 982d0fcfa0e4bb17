using Arena.Reporting.Statistics;
using MathNet.Numerics.Distributions;

namespace Arena.Reporting.Ranking;

/// <summary>
/// When a lead is established. A learner that now and then settles on a wrong action pays most of its mean regret in
/// a few runs, and no test on a sample without them can tell. So a lead must exceed the sampling error together with
/// a guard: what the costly runs that the sample could have missed would add to the leader's mean.
/// </summary>
internal static class WinRule
{
    /// <summary>With fewer, a mishap of every ninth run, which may cost anything, is missed too often.</summary>
    public const int MinRuns = 25;

    /// <summary>A sample in which this many costly runs are expected has none with a chance of 2.5%.</summary>
    private const double MissedRuns = 3.7;

    /// <summary>On the paper's SSP, a run that settles on a wrong action pays up to a third of the optimum.</summary>
    private const double ShareOfOptimalCost = 0.5;

    /// <summary>There, such a run of the adaptive policy pays about this many times the mean of its others.</summary>
    private const double MaxTimesTheMean = 100;

    /// <summary>A missed run may exceed the costliest that was seen, whatever the optimal cost.</summary>
    private const double TimesTheCostliest = 2;

    /// <summary>The standard errors to spare, for the runs asked for to suffice nine times in ten.</summary>
    private const double Spare = 1.28;

    /// <summary>A gap that needs more runs than this is as good as none.</summary>
    private const double MaxRuns = 1e7;

    /// <summary>Decides every order that Arena states or marks.</summary>
    /// <param name="evidence">For the lead of the upper entrant.</param>
    /// <param name="tiersDiffer">Whether the lower entrant is in a lower tier.</param>
    /// <param name="isFinished">
    /// Whether all runs of the ranking are played. Short runs end first, so a part of them is no fair sample.
    /// </param>
    public static Order Decide(Evidence evidence, bool tiersDiffer, bool isFinished) =>
        !isFinished ? Order.Provisional
        : Suffices(evidence) ? Order.Established
        : tiersDiffer ? Order.ByTier
        : Order.Provisional;

    /// <summary>What missed runs could add to the pairing's mean, in a sample of this many.</summary>
    public static double Guard(Pairing leader, double runs)
    {
        var stopsEarly = leader.Environment.Looks > 1 && runs < leader.MostRuns;
        return MissedRuns * Math.Max(CostOfMissedRun(leader), stopsEarly ? WorstMissedRun(leader) : 0) / runs;
    }

    /// <summary>The same for a leader that paid nothing, and whose runs so give no scale.</summary>
    public static double GuardWithoutScale(Pairing leader, double runs) =>
        MissedRuns * ShareOfOptimalCost * RegretFloor.OptimalCost(leader.Environment) / runs;

    /// <summary>The least round number of runs that would establish a true lead of this size, or NaN.</summary>
    /// <param name="lead">The lead that was seen.</param>
    /// <param name="played">The runs that it was seen in.</param>
    /// <param name="looks">As in <see cref="Evidence.Looks"/>.</param>
    /// <param name="forecast">The standard error, the margin and the guard at a number of runs.</param>
    public static double RunsToAsk(
        double lead, int played, int looks, Func<int, (double Error, double Margin, double Guard)> forecast)
    {
        foreach (var runs in RoundNumbers().Where(runs => runs > played))
        {
            var (error, margin, guard) = forecast(runs);
            if (Suffices(new(lead - (Spare * error), margin, guard, runs) { Looks = looks }))
            {
                return runs;
            }
        }

        return double.NaN;
    }

    /// <summary>The margin of the 95% interval and the guard stand for independent errors, so add in squares.</summary>
    private static bool Suffices(Evidence evidence) => evidence.Runs >= MinRuns
        && !evidence.IsDisputed
        && evidence.CorrectedP * Math.Max(1, evidence.Looks) < Difference.Level
        && evidence.Lead > double.Hypot(evidence.Margin * Widening(evidence.Looks), evidence.Guard);

    /// <summary>
    /// Each of several looks gets an equal share of the 5%, which widens its interval by this factor.
    /// </summary>
    private static double Widening(int looks) => looks <= 1
        ? 1
        : Normal.InvCDF(0, 1, Difference.Level / 2 / looks) / Normal.InvCDF(0, 1, Difference.Level / 2);

    private static double CostOfMissedRun(Pairing leader)
    {
        if (!leader.IsRankedByRegret)
        {
            // The mean cost stands in for the optimal one, and the cheapest run for a regret of 0.
            var range = leader.Ordered[^1] - leader.Ordered[0];
            return Math.Max(ShareOfOptimalCost * Math.Abs(leader.Score.Mean), TimesTheCostliest * range);
        }

        var settled = ShareOfOptimalCost * RegretFloor.OptimalCost(leader.Environment);
        var plausible = Math.Min(settled, MaxTimesTheMean * leader.FlooredRegret);
        return Math.Max(plausible, TimesTheCostliest * leader.Ordered[^1]);
    }

    /// <summary>
    /// A rule that stops at the first lead picks out the samples that missed their costly runs. So it may not assume
    /// that those are small beside the optimal cost.
    /// </summary>
    private static double WorstMissedRun(Pairing leader) =>
        MaxTimesTheMean * (leader.IsRankedByRegret ? leader.FlooredRegret : leader.Score.Mean - leader.Ordered[0]);

    private static IEnumerable<int> RoundNumbers()
    {
        for (var unit = 1; unit * 10 < MaxRuns; unit *= 10)
        {
            foreach (var multiple in new[] { 10, 15, 20, 30, 40, 50, 70 })
            {
                yield return multiple * unit;
            }
        }
    }
}
