using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>
/// An agent's row across environments. In each environment that it shares with a rival, its ratio is its mean regret
/// over the least mean regret there, and its score is the inverse. A family's instances share the weight of one.
/// </summary>
internal sealed class Overall
{
    private static readonly Estimate Unknown = new(double.NaN, double.NaN, double.NaN);

    /// <param name="contestant">The agent.</param>
    /// <param name="contests">The boards with at least two ranked agents, by their environment.</param>
    public Overall(Contestant contestant, IReadOnlyDictionary<string, Board> contests)
    {
        Contestant = contestant;
        var families = contestant.Pairings.Where(pairing => contests.ContainsKey(pairing.Record.Environment))
            .GroupBy(
                pairing => pairing.Environment.Family,
                pairing => (First: pairing, Second: Rival(pairing, contests[pairing.Record.Environment])))
            .ToDictionary(family => family.Key, family => family.ToArray());
        var gaps = families.Where(family => family.Value.All(pair => pair.First is { Finished: > 0, Failed: 0 }))
            .ToDictionary(family => family.Key, family => FamilyGap.ToBest(family.Value));
        FamilyRatios = gaps.ToDictionary(gap => gap.Key, gap => Math.Exp(gap.Value.Mean));
        Contests = families.Values.Sum(family => family.Length);
        Ratios =
        [
            .. from pairing in contestant.Pairings
               let board = contests.GetValueOrDefault(pairing.Record.Environment)
               select RatioOf((pairing, board is null ? pairing : Rival(pairing, board))),
        ];

        // Failed runs have no regret.
        var hasRatio = gaps.Count > 0 && gaps.Count == families.Count;
        Ratio = hasRatio ? AtLeastOne(FamilyGap.OnNewRuns([.. gaps.Values])) : Unknown;
        RatioOnOtherFamilies = hasRatio ? AtLeastOne(FamilyGap.OnOtherFamilies([.. gaps.Values])) : Unknown;
        Score = families.Count > 0 ? ScoreOf([.. families.Values]) : Unknown;
    }

    public Contestant Contestant { get; }

    public string Agent => Contestant.Agent;

    public required Placing Placing { get; init; }

    /// <summary>Whether it entered every environment.</summary>
    public required bool Complete { get; init; }

    /// <summary>The mean score; an environment where the agent failed scores 0.</summary>
    public Estimate Score { get; }

    /// <summary>The geometric mean of the ratios, with its interval for new runs and instances.</summary>
    public Estimate Ratio { get; }

    public Estimate RatioOnOtherFamilies { get; }

    /// <summary>The number of environments behind its score and ratio.</summary>
    public int Contests { get; }

    /// <summary>The ratio in each environment that it played: infinite where it scores 0, and 1 if alone.</summary>
    public double[] Ratios { get; }

    /// <summary>The ratio on each family where no run failed.</summary>
    public IReadOnlyDictionary<string, double> FamilyRatios { get; }

    /// <summary>The number of families in which one of its pairings has a property.</summary>
    public int CountFamilies(Func<Pairing, bool> holds) =>
        Contestant.Pairings.Where(holds).DistinctBy(pairing => pairing.Environment.Family).Count();

    /// <summary>The best of the others that are comparable; with none, the agent itself.</summary>
    private static Pairing Rival(Pairing pairing, Board board)
    {
        var sound = board.Ranked.Select(row => row.Pairing)
            .Where(other => other != pairing && other.IsComparable)
            .MinBy(other => other.Score.Mean);
        return sound ?? (pairing.IsComparable ? pairing : board.Ranked[0].Pairing);
    }

    private static double RatioOf((Pairing First, Pairing Second) pair) => pair.First.IsComparable
        ? Math.Max(1, pair.First.FlooredRegret / pair.Second.FlooredRegret)
        : double.PositiveInfinity;

    private static Estimate AtLeastOne(Estimate ratio) => ratio with { Low = Math.Max(1, ratio.Low) };

    private static Estimate ScoreOf((Pairing First, Pairing Second)[][] families)
    {
        var scores = Array.ConvertAll(families, family => Array.ConvertAll(family, pair => 1 / RatioOf(pair)));

        // A score is exp(-gap), so its error is the gap's times the score.
        Noise NoiseOf((Pairing First, Pairing Second)[] family, double[] its) =>
            its.Min() > 0 ? FamilyGap.ToBest(family).Noise.Times(its.Average())
            : its.Length > 1 ? Noise.OfMean(its)
            : default;
        var margin = Noise.OfAverage([.. families.Zip(scores, NoiseOf)]).Margin;
        var mean = scores.Average(family => family.Average());
        return new(mean, Math.Max(0, mean - margin), Math.Min(1, mean + margin));
    }
}
