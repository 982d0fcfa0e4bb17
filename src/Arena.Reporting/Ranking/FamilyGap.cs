using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>The logarithm of one agent's mean regret over another's, averaged over the instances of a family.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Correction">What the jackknife would add, as the logarithm of a noisy mean is too low.</param>
/// <param name="Noise">Its error for new runs and new instances.</param>
/// <param name="RunVariance">The part of that variance which more runs would shrink.</param>
/// <param name="Runs">The fewest finished runs of any of its pairings.</param>
internal sealed record FamilyGap(double Mean, double Correction, Noise Noise, double RunVariance, int Runs)
{
    /// <param name="instances">The two agents' pairings in each instance, all with finished runs.</param>
    public static FamilyGap Of(IReadOnlyList<(Pairing First, Pairing Second)> instances)
    {
        double[] gaps = [.. instances.Select(pair => pair.First.LogRegret - pair.Second.LogRegret)];
        var ofRuns = Noise.OfAverage([.. instances.Select(pair => NoiseOfRuns(pair.First, pair.Second))]);

        // The spread between instances includes the noise of their runs.
        var noise = gaps.Length > 1 ? Noise.OfMean(gaps) : ofRuns;
        return new(
            gaps.Average(),
            instances.Average(pair => pair.First.LogCorrection - pair.Second.LogCorrection),
            noise,
            double.IsNaN(ofRuns.Variance) ? 0 : Math.Min(ofRuns.Variance, noise.Variance),
            instances.Min(pair => Math.Min(pair.First.Finished, pair.Second.Finished)));
    }

    /// <summary>The gap to the best, from the gap to the best rival: it is 0 where the agent itself is best.</summary>
    public static FamilyGap ToBest(IReadOnlyList<(Pairing First, Pairing Second)> instances)
    {
        var gap = Of(instances);
        var mean = instances.Average(pair => Math.Max(0, pair.First.LogRegret - pair.Second.LogRegret));

        // An agent that is best here by luck may not be on new runs or a new instance, so it keeps its noise.
        var isSurelyBest = mean == 0 && gap.Mean + (gap.Noise.Margin * Math.Sqrt(instances.Count)) < 0;
        return gap with
        {
            Mean = mean,
            Correction = isSurelyBest ? 0 : gap.Correction,
            Noise = isSurelyBest ? default : gap.Noise,
        };
    }

    /// <summary>The geometric mean over these families, with its interval for new runs and instances of them.</summary>
    public static Estimate OnNewRuns(IReadOnlyList<FamilyGap> families)
    {
        var mean = families.Average(family => family.Mean);
        var corrected = mean + families.Average(family => family.Correction);
        var margin = Noise.OfAverage([.. families.Select(family => family.Noise)]).Margin;
        var low = Math.Min(mean, corrected) - margin;
        var high = Math.Max(mean, corrected) + margin;
        return new(Math.Exp(mean), Math.Exp(low), Math.Exp(high));
    }

    /// <summary>The same with the families as a sample. The interval is never the narrower of the two.</summary>
    public static Estimate OnOtherFamilies(IReadOnlyList<FamilyGap> families)
    {
        var these = OnNewRuns(families);
        var factor = Math.Exp(Noise.OfMean([.. families.Select(family => family.Mean)]).Margin);
        return new(these.Mean, Math.Min(these.Low, these.Mean / factor), Math.Max(these.High, these.Mean * factor));
    }

    /// <summary>The noise to expect with another number of runs. One run gives nothing to go by.</summary>
    public Noise NoiseAt(int runs)
    {
        if (!(Noise.Variance > 0))
        {
            return default;
        }

        var variance = Noise.Variance - RunVariance + (RunVariance * Runs / runs);
        return RunVariance < Noise.Variance
            ? Noise.Times(Math.Sqrt(variance / Noise.Variance))
            : new(variance, variance * variance / (runs - 1));
    }

    /// <summary>Runs of one number share their instance and random stream, so they are left out together.</summary>
    private static Noise NoiseOfRuns(Pairing first, Pairing second) =>
        first.SharesStreamsWith(second) && first.RunNumbers.AsSpan().SequenceEqual(second.RunNumbers)
            ? Noise.OfMean([.. first.LogInfluences.Zip(second.LogInfluences, (one, other) => one - other)])
            : Noise.OfSum([Noise.OfMean(first.LogInfluences), Noise.OfMean(second.LogInfluences)]);
}
