using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;

namespace Arena.Reporting.Grids;

/// <summary>What an agent paid at one value of an option: in one environment, or averaged over several.</summary>
internal sealed class SweepPoint
{
    /// <param name="pairings">One for each environment.</param>
    /// <param name="environments">How many there should be. An average over fewer could not be compared.</param>
    public SweepPoint(Pairing[] pairings, int environments)
    {
        Pairings = pairings;
        IsKnown = pairings.Length > 0 && pairings.Count(pairing => pairing.Finished > 0) == environments;
        Paid = IsKnown ? Average() : new(double.NaN, double.NaN, double.NaN);
    }

    public Pairing[] Pairings { get; }

    public bool IsKnown { get; }

    /// <summary>Mean regret, whose average over environments is geometric; with no model, mean cost.</summary>
    public Estimate Paid { get; }

    /// <summary>Whether its logarithm means anything: no run failed, and it is not zero.</summary>
    public bool CanBeFitted => IsKnown
        && Pairings.All(pairing => pairing.IsRankedByRegret && pairing.IsComparable)
        && Pairings.Any(pairing => pairing.Score.Mean > RegretFloor.Of(pairing.Environment));

    /// <summary>The error of the logarithm of its regret.</summary>
    public Noise LogNoise => Noise.OfAverage([.. Families.Select(family => family.Noise)]);

    private FamilyGap[] Families =>
        [.. Pairings.GroupBy(pairing => pairing.Environment.Family, (_, instances) => LogRegretOf([.. instances]))];

    /// <summary>The gap to a regret of 1. The spread between instances includes the noise of their runs.</summary>
    private static FamilyGap LogRegretOf(Pairing[] instances)
    {
        double[] logarithms = [.. instances.Select(pairing => pairing.LogRegret)];
        return new(
            logarithms.Average(),
            instances.Average(pairing => pairing.LogCorrection),
            Noise.OfMean(instances is [var only] ? only.LogInfluences : logarithms),
            RunVariance: 0,
            instances.Min(pairing => pairing.Finished));
    }

    private Estimate Average()
    {
        if (Pairings.Length == 1 || Pairings.All(pairing => pairing.PaysNothing))
        {
            return Pairings[0].Score;
        }

        // A cost may be negative, and then has no logarithm.
        return Pairings[0].IsRankedByRegret
            ? FamilyGap.OnNewRuns(Families)
            : Moments.Of([.. Pairings.Select(pairing => pairing.Score.Mean)])
                .Interval(Pairings.Min(pairing => pairing.Floor));
    }
}
