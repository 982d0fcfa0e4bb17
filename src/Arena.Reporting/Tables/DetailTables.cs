using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>The tables beyond a board's ranking.</summary>
internal static class DetailTables
{
    private const int PlacesPerAgent = 3;

    public static Table HeadToHead(Board board)
    {
        string Cell(Standing row, Standing column) => row == column ? Missing
            : Percent(Sorted.ChanceBelow(row.Pairing.Ordered, column.Pairing.Ordered))
                + (board.Between(row.Pairing, column.Pairing).Separated ? "*" : "");

        // Columns go by the rows' numbers, so that a dozen long names fit.
        var rows = board.Ranked.Select((row, i) => (Number: Count(i + 1), Standing: row)).ToArray();
        string[] Row(string number, Standing row) =>
            [OneLine($"{number}. {row.Label}{row.Pairing.Mark}"), .. board.Ranked.Select(column => Cell(row, column))];
        return new(
            "Head to head",
            [Words("Agent"), .. rows.Select(row => Numbers($"vs {row.Number}"))],
            [.. rows.Select(row => Row(row.Number, row.Standing))]);
    }

    public static Table Differences(Board board)
    {
        var labels = board.Ranked.ToDictionary(row => row.Pairing, row => row.Label + row.Pairing.Mark);
        return Table.Of(
            $"Differences in mean {board.Measure}",
            board.Comparisons.Select(pair => (Pair: pair, Gap: Gap(pair))),
            (Words("Agent"), row => labels[row.Pair.First]),
            (Words("Minus"), row => labels[row.Pair.Second]),
            (Numbers("Difference"), row => Number(row.Gap.Mean)),
            (Numbers("95% bootstrap interval"), row => Range(row.Gap)),
            (Numbers("p (Holm)"), row => row.Pair.P < 0.001 ? "<0.001" : Text(row.Pair.P, "0.000")),
            (Numbers("More runs needed"), row => double.IsNaN(row.Pair.MoreRuns) ? "" : Count(row.Pair.MoreRuns)));
    }

    public static Table Places(Board board, Func<Standing, Curves> curves) => Table.Of(
        "Where the regret was paid",
        board.Ranked.Where(row => !row.Pairing.PaysNothing).SelectMany(row => row.Pairing.Environment.Facts.Places
            .Zip(curves(row).Places, (place, paid) => (Row: row, Place: place, Mean: paid / row.Pairing.Finished))
            .Where(place => place.Mean > 0).OrderByDescending(place => place.Mean).Take(PlacesPerAgent)),
        (Words("Agent"), place => place.Row.Label),
        (Words("State"), place => place.Place.State),
        (Words("Action"), place => place.Place.Action),
        (Numbers("Regret per run"), place => Number(place.Mean)),
        (Numbers("Share"), place => Percent(place.Mean / place.Row.Pairing.Regret.Mean)));

    public static Table Guarantees(Board board, Func<Standing, Curves> curves)
    {
        static string Share(long[] counts, Verdict verdict) => Percent((double)counts[(int)verdict] / counts.Sum());
        return Table.Of(
            "Guarantees, as shares of all checkpoints",
            board.Standings.SelectMany(row => curves(row).Verdicts.Select(pair => (row.Label, pair.Key, pair.Value))),
            (Words("Agent"), row => row.Label),
            (Words("Guarantee"), row => row.Key[Curves.VerdictPrefix.Length..]),
            (Numbers("Holds"), row => Share(row.Value, Verdict.Holds)),
            (Numbers("Violated"), row => Share(row.Value, Verdict.Violated)),
            (Numbers("Vacuous"), row => Share(row.Value, Verdict.Vacuous)),
            (Numbers("Premise not met"), row => Share(row.Value, Verdict.PremiseNotMet)));
    }

    public static Table Skipped(Manifest manifest) => Table.Of(
        "Skipped pairs",
        manifest.Skipped,
        (Words("Environment"), pair => pair.Environment),
        (Words("Agent"), pair => pair.Agent),
        (Words("Reason"), pair => pair.Reason));

    public static Table Entries(string title, IEnumerable<EntryRecord> entries) => Table.Of(
        title,
        entries,
        (Words("Name"), entry => entry.Name),
        (Words("Plugin"), entry => entry.Use),
        (Words("Options"), entry => string.Join(", ", entry.Options.Select(pair => $"{pair.Key}: {pair.Value}"))),
        (Words("Versions"), entry =>
            string.Join(", ", entry.Versions?.Select(pair => $"{pair.Key} {pair.Value}") ?? [])),
        (Words("Fingerprint"), entry => entry.Fingerprint));

    public static Table Models(Manifest manifest) => Table.Of(
        "Models",
        manifest.Environments,
        (Words("Environment"), row => row.Entry.Name),
        (Numbers("States"), row => Count(row.Facts.States)),
        (Numbers("Step limit"), row => Count(row.Facts.StepLimit)),
        (Numbers("Optimal cost"), row => Number(row.Facts.StartValue ?? double.NaN)),
        (Words("Hash"), row => row.Facts.ModelHash));

    private static Estimate Gap(Comparison pair)
    {
        if (Comparison.PairedDifferences(pair.First, pair.Second) is { } differences)
        {
            return Bootstrap.Mean(differences);
        }

        var resampled = Bootstrap.Means(pair.First.Values, 1)
            .Zip(Bootstrap.Means(pair.Second.Values, 2), (a, b) => a - b);
        return double.IsNaN(pair.Difference.Error)
            ? new(pair.Difference.Mean, double.NaN, double.NaN)
            : Bootstrap.Around(pair.Difference.Mean, [.. resampled]);
    }
}
