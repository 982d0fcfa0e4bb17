using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>An entrant that ranks above another, although the other reaches the goal clearly more often.</summary>
/// <param name="Upper">The name of the one that ranks higher.</param>
/// <param name="Lower">The name of the other.</param>
/// <param name="UpperShare">The share of the upper one's episodes that arrived, where both played.</param>
/// <param name="LowerShare">The same for the lower one.</param>
internal sealed record ArrivalGap(string Upper, string Lower, double UpperShare, double LowerShare)
{
    /// <summary>Learners differ by less than this through the few episodes that they lose while they explore.</summary>
    private const double MinGap = 0.05;

    /// <summary>If a run arrives always or never, by a coin's toss, two runs each differ in full once in 16.</summary>
    private const int MinRuns = 3;

    /// <summary>The gaps among agents that are listed best first.</summary>
    public static IEnumerable<ArrivalGap> Among(IReadOnlyList<Contestant> order) =>
        from upper in order.Index()
        from lower in order.Skip(upper.Index + 1)
        let gap = Of(upper.Item.Agent, lower.Agent, upper.Item.SharedWith(lower), order.Count - 1)
        where gap is not null
        select gap;

    /// <summary>Null unless the gap is wide, and passes Welch's test with each run's share as one value.</summary>
    /// <param name="upper">The name of the one that ranks higher.</param>
    /// <param name="lower">The name of the other.</param>
    /// <param name="families">Their pairings in each instance of each family. The families weigh equally.</param>
    /// <param name="rivals">The number of an entrant's rivals, for Bonferroni's correction.</param>
    public static ArrivalGap? Of(string upper, string lower, (Pairing First, Pairing Second)[][] families, int rivals)
    {
        var runs = families.Sum(family => family.Sum(pair => Math.Min(pair.First.Finished, pair.Second.Finished)));
        if (runs < MinRuns)
        {
            return null;
        }

        var upperShare = families.Average(family => family.Average(pair => pair.First.Arrived));
        var lowerShare = families.Average(family => family.Average(pair => pair.Second.Arrived));
        var gap = lowerShare - upperShare;
        var isClear = gap >= MinGap
            && Difference.Of(gap, Noise.OfAverage(Array.ConvertAll(families, NoiseOf))).P * rivals < Difference.Level;
        return isClear ? new(upper, lower, upperShare, lowerShare) : null;
    }

    /// <summary>With one run for an instance, the spread between instances stands in for that between runs.</summary>
    private static Noise NoiseOf((Pairing First, Pairing Second)[] family)
    {
        var ofRuns = Noise.OfAverage(
            [.. family.Select(pair => Noise.OfSum([pair.First.ArrivedNoise, pair.Second.ArrivedNoise]))]);
        return double.IsNaN(ofRuns.Variance)
            ? Noise.OfMean([.. family.Select(pair => pair.Second.Arrived - pair.First.Arrived)])
            : ofRuns;
    }
}
