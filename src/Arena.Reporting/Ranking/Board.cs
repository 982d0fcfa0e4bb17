using Arena.Tournaments.Results;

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
        var ordered = pairings.OrderBy(pairing => pairing.Tier).ThenBy(pairing => pairing.Regret.Mean).ToArray();
        Pairing[] ranked = [.. ordered.Where(pairing => !pairing.IsReference && pairing.Finished > 0)];
        Comparisons = Comparison.Among(ranked);
        var ranks = new int[ranked.Length];
        for (var i = 0; i < ranked.Length; i++)
        {
            var pairing = ranked[i];
            var better = ranked.Count(other => other.Tier < pairing.Tier)
                + Comparisons.Count(pair => pair.First.Tier == pair.Second.Tier && pair.Beats(pairing));

            // A wide spread hides differences, but must not lift an agent above one with a lower mean.
            ranks[i] = Math.Max(better + 1, i == 0 ? 1 : ranks[i - 1]);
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

    private Standing Place(Pairing pairing, int? rank, bool tied)
    {
        var (agent, environment) = (pairing.Record.Agent, pairing.Record.Environment);
        var observes = pairing.Environment.Facts.Kind == ProblemKind.Positive
            ? "the whole flow vector"
            : "one sampled transition";
        var label = IsMixed ? $"{agent} on {environment}" : agent;
        return new(pairing, label, IsUnequal ? $"{label} (sees {observes})" : label, rank, tied);
    }
}

/// <summary>A pairing's place on its board. The legend is the label with what the agent observes, if needed.</summary>
internal sealed record Standing(Pairing Pairing, string Label, string Legend, int? Rank, bool Tied);
