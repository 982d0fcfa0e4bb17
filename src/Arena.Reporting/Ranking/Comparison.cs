using Arena.Reporting.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>Two pairings of one board, compared by the first's regret minus the second's.</summary>
internal sealed record Comparison(Pairing First, Pairing Second, Difference Difference)
{
    /// <summary>The p-value after Holm's correction over the board.</summary>
    public double P { get; init; }

    /// <summary>Further runs that a tie would need; NaN if it is no tie, or if the runs give no estimate.</summary>
    public double MoreRuns { get; init; }

    public bool Separated => P < Difference.Level;

    public static Comparison[] Among(Pairing[] pairings)
    {
        var all = pairings.SelectMany((first, i) => pairings.Skip(i + 1).Select(second => Of(first, second))).ToArray();
        var corrected = Difference.Holm([.. all.Select(comparison => comparison.Difference.P)]);
        return [.. all.Select((comparison, i) => comparison.Corrected(corrected[i], all.Length))];
    }

    /// <summary>The difference in each run that both finished; null if they met different random streams.</summary>
    public static double[]? PairedDifferences(Pairing first, Pairing second)
    {
        if (first.Record.Environment != second.Record.Environment)
        {
            return null;
        }

        var differences = new List<double>();
        for (var i = 0; i < first.Finished; i++)
        {
            if (Array.BinarySearch(second.RunNumbers, first.RunNumbers[i]) is var match and >= 0)
            {
                differences.Add(first.Values[i] - second.Values[match]);
            }
        }

        return [.. differences];
    }

    private static Comparison Of(Pairing first, Pairing second) => new(
        first,
        second,
        PairedDifferences(first, second) is { } differences
            ? Difference.Paired(differences)
            : Difference.Unpaired(first.Values, second.Values));

    private Comparison Corrected(double p, int comparisons)
    {
        var runs = Math.Min(First.Finished, Second.Finished);
        var more = Math.Max(1, Math.Ceiling(runs * (Difference.RunsFactor(comparisons) - 1)));
        return this with { P = p, MoreRuns = p >= Difference.Level && double.IsFinite(more) ? more : double.NaN };
    }
}
