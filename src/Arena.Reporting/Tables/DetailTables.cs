using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>The tables beyond a board's ranking.</summary>
internal static class DetailTables
{
    private const int PairsPerAgent = 3;

    /// <summary>Enough to show a wrong route, in a table that stays short with 16 agents.</summary>
    private const int WrongChoicesPerAgent = 5;

    private static readonly StateActionPair RandomPlay = new("(cut episodes)", "(random play)", Cell: -1);

    public static Table HeadToHead(Board board)
    {
        string Cell(Standing row, Standing column) => row == column ? Missing
            : Percent(Sorted.ChanceBelow(row.Pairing.Ordered, column.Pairing.Ordered))
                + (board.Between(row.Pairing, column.Pairing).Order == Order.Established ? "*" : "");

        // Columns go by the rows' numbers, so that a dozen long names fit.
        var rows = board.Ranked.Select((row, i) => (Number: Count(i + 1), Standing: row)).ToArray();
        string[] Row(string number, Standing row) =>
            [OneLine($"{number}. {WithCaveat(row)}"), .. board.Ranked.Select(column => Cell(row, column))];
        return new Table(
            "Head to head",
            [Words("Agent"), .. rows.Select(row => Numbers($"vs {row.Number}"))],
            [.. rows.Select(row => Row(row.Number, row.Standing))])
            .Marking(board.Ranked.Select(row => row.Pairing.IsOwn));
    }

    public static Table Differences(Board board)
    {
        var labels = board.Ranked.ToDictionary(row => row.Pairing, WithCaveat);
        return Table.Of(
            $"Differences in mean {board.Measure}",
            board.Comparisons,
            (Words("Agent"), pair => labels[pair.First]),
            (Words("Minus"), pair => labels[pair.Second]),
            (Numbers("Difference"), pair => Number(pair.Difference.Mean)),
            (Numbers("95% interval"), pair => Range(pair.Difference.Interval)),
            (Numbers("p (Holm)"), pair => pair.Runs < 2 ? Missing : PValue(pair.P)),
            (Words("Established"), pair => YesOrNo(pair.Order == Order.Established)),
            (Numbers("Runs to ask for"), pair => CountIfAny(pair.RunsToAsk)),
            (Numbers("Paid less in"), pair => PaidLessIn(pair.Signs)));
    }

    public static Table Pairs(Board board, Func<Standing, Curves> curves) => Table.Of(
        "Where the regret was paid",
        board.Ranked.Where(row => !row.Pairing.PaysNothing).SelectMany(row => row.Pairing.Environment.Facts.Pairs
            .Zip(curves(row).Pairs, (pair, paid) => (Row: row, Pair: pair, Mean: paid / row.Pairing.Finished))
            .Append((Row: row, Pair: RandomPlay, Mean: row.Pairing.Unfinished))
            .Where(pair => pair.Mean > 0).OrderByDescending(pair => pair.Mean).Take(PairsPerAgent)),
        (Words("Agent"), pair => pair.Row.Label),
        (Words("State"), pair => pair.Pair.State),
        (Words("Action"), pair => pair.Pair.Action),
        (Numbers("Regret per run"), pair => Number(pair.Mean)),
        (Numbers("Share"), pair => Percent(pair.Mean / pair.Row.Pairing.Regret.Mean)));

    /// <summary>The usual late choices that have regret, of rows whose runs have recorded theirs.</summary>
    public static Table WrongChoices(IEnumerable<Standing> rows, Func<Standing, Curves> curves) => Table.Of(
        "Wrong choices at the end",
        from row in rows
        let late = curves(row).Late!
        let pairs = row.Pairing.Environment.Facts.Pairs
        from pair in late.WrongChoices().Take(WrongChoicesPerAgent)
        select (
            row.Label,
            Usual: pairs[pair],
            Best: pairs[late.BestBeside(pair)],
            Gap: late.Gap(pair),
            Share: late.Share(pair)),
        (Words("Agent"), choice => choice.Label),
        (Words("State"), choice => choice.Usual.State),
        (Words("Usual action"), choice => choice.Usual.Action),
        (Words("Optimal action"), choice => choice.Best.Action),
        (Numbers("Gap"), choice => Number(choice.Gap)),
        (Numbers("Share of runs"), choice => Percent(choice.Share)));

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
        SkippedByFamily(manifest),
        (Words("Environment"), pair => pair.Environment),
        (Words("Agent"), pair => pair.Agent),
        (Words("Reason"), pair => pair.Reason));

    /// <summary>The skipped pairs, with one for all those instances of a family that share a reason.</summary>
    public static IEnumerable<SkippedPair> SkippedByFamily(Manifest manifest)
    {
        var families = manifest.Environments.ToDictionary(record => record.Entry.Name, record => record.Family);
        return manifest.Skipped
            .GroupBy(pair => pair with { Environment = families.GetValueOrDefault(pair.Environment, pair.Environment) })
            .Select(group => group.Count() > 1 ? group.Key : group.First());
    }

    public static Table Entries(string title, IEnumerable<EntryRecord> entries) => Table.Of(
        title,
        entries,
        (Words("Name"), entry => entry.Name),
        (Words("Plugin"), entry => entry.Use),
        (Words("Options"), entry => string.Join(", ", entry.AllOptions.Select(pair => $"{pair.Key}: {pair.Value}"))),
        (Words("View"), entry => $"{entry.View}"),
        (Words("Versions"), entry =>
            string.Join(", ", entry.Versions?.Select(pair => $"{pair.Key} {pair.Value}") ?? [])),
        (Words("Fingerprint"), entry => entry.Fingerprint));

    public static Table Models(IEnumerable<EnvironmentRecord> environments) => Table.Of(
        "Models",
        environments,
        (Words("Environment"), row => row.Entry.Name),
        (Numbers("States"), row => Count(row.Facts.States)),
        (Numbers("Step limit"), row => Count(row.Facts.StepLimit)),
        (Numbers("Optimal cost"), row => Number(row.Facts.StartValue ?? double.NaN)),
        (Words("Hash"), row => row.Facts.ModelHash));

    private static string PValue(double p) => p < 0.001 ? "<0.001" : Text(p, "0.000");

    private static string PaidLessIn(SignTest signs) => $"{Count(signs.Less)} of {Count(signs.Runs)}";

    private static string WithCaveat(Standing row) => row.Label + Pairing.CaveatOf([row.Pairing]);
}
