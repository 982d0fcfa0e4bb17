namespace Arena.Reporting.Ranking;

/// <summary>One ranking: the pairings of an environment, or of several that state the same problem.</summary>
internal sealed class Board
{
    public Board(string name, Pairing[] pairings)
    {
        Name = name;
        HasModel = pairings[0].HasModel;
        IsMixed = pairings.Any(pairing => pairing.Record.Environment != pairings[0].Record.Environment);
        IsUnequal = pairings.Any(pairing => pairing.Environment.Facts.Kind != pairings[0].Environment.Facts.Kind);
        MarkFlattered(pairings);
        var ordered = pairings.OrderBy(pairing => pairing.Tier)
            .ThenBy(pairing => pairing.Avoidance)
            .ThenBy(pairing => pairing.Regret.Mean).ToArray();
        Pairing[] ranked = [.. ordered.Where(pairing => !pairing.IsReference && pairing.Finished > 0)];
        Comparisons = Comparison.Among(ranked);
        var ranks = new int[ranked.Length];
        for (int first = 0, i = 0; i < ranked.Length; i++)
        {
            // An agent shares the rank above unless the first of that rank beats it.
            var beaten = i > 0 && (ranked[first].Tier < ranked[i].Tier
                || ranked[first].Avoidance < ranked[i].Avoidance
                || Between(ranked[first], ranked[i]) is { Separated: true, Difference.Mean: < 0 });
            first = beaten ? i : first;
            ranks[i] = first + 1;
        }

        Ranked = [.. ranked.Select((pairing, i) => Place(pairing, ranks[i], ranks.AsSpan().Count(ranks[i]) > 1))];
        Standings = [.. Ranked, .. ordered.Except(ranked).Select(pairing => Place(pairing, null, false))];
    }

    public string Name { get; }

    public bool HasModel { get; }

    /// <summary>What the board is ranked by.</summary>
    public string Measure => HasModel ? "regret" : "cost";

    public bool IsMixed { get; }

    /// <summary>Its agents observe different things.</summary>
    public bool IsUnequal { get; }

    public IReadOnlyList<Standing> Ranked { get; }

    /// <summary>The ranked pairings, then references and those with no finished run.</summary>
    public IReadOnlyList<Standing> Standings { get; }

    /// <summary>Each two ranked pairings, the one listed higher first.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    public Comparison Between(Pairing one, Pairing other) => Comparisons.First(pair =>
        (pair.First, pair.Second) == (one, other) || (pair.First, pair.Second) == (other, one));

    /// <summary>An agent that wanders at a high cost mostly ranks last by its regret, and then needs no mark.</summary>
    private static void MarkFlattered(Pairing[] pairings)
    {
        var arriving = Array.FindAll(
            pairings, pairing => pairing is { IsReference: false, Finished: > 0, Stalled: 0, Stranded: 0 });
        foreach (var stranded in pairings.Where(pairing => pairing.Stranded > 0))
        {
            stranded.IsFlattered = arriving.Any(other => other.Failed > 0 || other.Regret.Mean >= stranded.Regret.Mean);
        }
    }

    private Standing Place(Pairing pairing, int? rank, bool tied)
    {
        var (agent, environment) = (pairing.Record.Agent, pairing.Record.Environment);
        var label = IsMixed ? $"{agent} on {environment}" : agent;
        var legend = IsUnequal ? $"{label} (sees {pairing.Environment.Facts.Observation})" : label;
        return new(pairing, label, legend + pairing.Mark, rank, tied);
    }
}

/// <summary>A pairing's place on its board. The legend adds to the label what a figure must not hide.</summary>
internal sealed record Standing(Pairing Pairing, string Label, string Legend, int? Rank, bool Tied);
