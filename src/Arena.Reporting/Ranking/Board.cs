using Arena.Reporting.Statistics;
using Arena.Results;

namespace Arena.Reporting.Ranking;

/// <summary>One ranking: the pairings of an environment, or of several that state the same problem.</summary>
internal sealed class Board
{
    private readonly Dictionary<(Pairing, Pairing), Comparison> byPairings;

    public Board(string name, Pairing[] pairings)
    {
        Name = name;
        Environment = pairings[0].Environment;
        HasModel = pairings[0].HasModel;
        IsRankedByRegret = pairings[0].IsRankedByRegret;
        IsMixed = pairings.Any(pairing => pairing.Record.Environment != pairings[0].Record.Environment);
        IsUnequal = pairings.Any(pairing => pairing.Environment.Facts.Kind != pairings[0].Environment.Facts.Kind);
        var ordered = pairings.OrderBy(pairing => pairing.Tier).ThenBy(pairing => pairing.Score.Mean).ToArray();
        Pairing[] ranked = [.. ordered.Where(pairing => !pairing.IsReference && pairing.Finished > 0)];
        IsFinished = pairings.All(pairing => pairing.IsReference || pairing.Pending == 0);
        Comparisons = Comparison.Among(ranked, IsFinished);
        byPairings = Comparisons.ToDictionary(pair => (pair.First, pair.Second));
        var placings = Placing.Of(ranked, PaysTheSame, (upper, lower) => Between(upper, lower).Order);

        // A rival that has yet to finish a run is not ranked, but could pass any of those that are.
        var awaitsRival = !IsFinished && pairings.Count(pairing => !pairing.IsReference) > 1;
        Ranked = [.. ranked.Zip(placings.Select(place => place with { Tied = place.Tied || awaitsRival }), Place)];
        Standings = [.. Ranked, .. ordered.Except(ranked).Select(pairing => Place(pairing, null))];
    }

    public string Name { get; }

    /// <summary>Its environment, or the first of several.</summary>
    public EnvironmentRecord Environment { get; }

    public bool HasModel { get; }

    public bool IsRankedByRegret { get; }

    /// <summary>What the board is ranked by.</summary>
    public string Measure => IsRankedByRegret ? "regret" : "cost";

    /// <summary>What its runs' curves hold.</summary>
    public string CurveMeasure => HasModel ? "regret" : "cost";

    public bool IsMixed { get; }

    /// <summary>Its agents observe different things.</summary>
    public bool IsUnequal { get; }

    /// <summary>Whether those that compete have played all their runs.</summary>
    public bool IsFinished { get; }

    public IReadOnlyList<Standing> Ranked { get; }

    /// <summary>The ranked pairings, then references and those with no finished run.</summary>
    public IReadOnlyList<Standing> Standings { get; }

    /// <summary>The ranked pairing from which the others' differences are shown; null for none.</summary>
    public Standing? Baseline => Ranked.FirstOrDefault(row => row.Pairing.IsBaseline);

    /// <summary>Each two ranked pairings, the one listed higher first.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    public IReadOnlyList<ArrivalGap> ArrivalGaps => field ??=
    [
        .. from upper in Ranked
           from lower in Ranked
           where upper.Placing!.Position < lower.Placing!.Position
           let gap = ArrivalGap.Of(upper.Label, lower.Label, [[(upper.Pairing, lower.Pairing)]], Ranked.Count - 1)
           where gap is not null
           select gap,
    ];

    /// <summary>Whether it gives ratios: it ranks at least two agents by their regret in one environment.</summary>
    public bool IsContest => IsRankedByRegret && !IsMixed && Ranked.Count > 1;

    /// <summary>The pairings that compete, and have a run that finished or failed.</summary>
    public IEnumerable<Pairing> Entered => Standings.Select(row => row.Pairing)
        .Where(pairing => !pairing.IsReference && pairing.Finished + pairing.Failed > 0);

    public Comparison Between(Pairing one, Pairing other) =>
        byPairings.GetValueOrDefault((one, other)) ?? byPairings[(other, one)];

    /// <summary>Those listed below a pairing, whose order with it is of this kind.</summary>
    public IEnumerable<Standing> Below(Standing standing, Order order) => Ranked.SkipWhile(row => row != standing)
        .Skip(1).Where(row => Between(standing.Pairing, row.Pairing).Order == order);

    /// <summary>The --runs that would part a pairing from all below it; NaN if it is, or if none would.</summary>
    public double RunsToAsk(Standing standing) => Below(standing, Order.Provisional)
        .Select(row => Between(standing.Pairing, row.Pairing).RunsToAsk)
        .DefaultIfEmpty(double.NaN).Aggregate(Math.Max);

    private static bool PaysTheSame(Pairing upper, Pairing lower) => upper.Tier == lower.Tier
        && ((upper.PaysNothing && lower.PaysNothing) || SignTest.AreEqual(upper.Score.Mean, lower.Score.Mean));

    private Standing Place(Pairing pairing, Placing? placing)
    {
        var (agent, environment) = (pairing.Record.Agent, pairing.Record.Environment);
        var label = IsMixed ? $"{agent} on {environment}" : agent;
        var legend = IsUnequal ? $"{label} (sees {pairing.Environment.Facts.Observation})" : label;
        return new(pairing, label, Pairing.LegendOf(legend, [pairing]), placing);
    }
}

/// <summary>A pairing's place on its board. The legend adds to the label what a figure must not hide.</summary>
internal sealed record Standing(Pairing Pairing, string Label, string Legend, Placing? Placing)
{
    public bool Tied => Placing is { Tied: true };
}
