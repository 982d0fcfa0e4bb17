using Arena.Reporting.Compatibility;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;
using MathNet.Numerics.Statistics;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>The tables that sum up the instances of a family.</summary>
internal static class FamilyTables
{
    /// <summary>A board's own leaderboard, or how each agent's means are spread over the instances.</summary>
    public static Table Leaderboard(Family family, bool compact)
    {
        var first = family.Boards[0];
        if (family.Boards.Length == 1)
        {
            return BoardTables.Leaderboard(first, compact);
        }

        var rows = (
            from pairings in family.InOrder
            let means = Sorted.Copy([.. Family.Finished(pairings).Select(pairing => pairing.Score.Mean)])
            select new Row(pairings, Family.Average(pairings), means)).ToList();
        var size = BoardTables.SizeOf([.. rows.SelectMany(row => row.Pairings)]);
        var mean = first.IsRankedByRegret ? "Geometric mean regret" : "Mean cost";
        var table = Table.Of(
            OneLine($"{family.Name}: {Count(family.Boards.Length, "instance")}, each with {size}"),
            rows,
            [
                (Words("Agent"), row => row.Pairings[0].Record.Agent),
                (Numbers(mean), row => Covering(Number(row.Average), row.Means.Length, family.Boards.Length)),
                (Numbers("Best instance"), row => Number(Sorted.Quantile(row.Means, 0))),
                (Numbers("Median instance"), row => Number(Sorted.Quantile(row.Means, 0.5))),
                (Numbers("Worst instance"), row => Number(Sorted.Quantile(row.Means, 1))),
                .. Truncations.Columns<Row>(
                    [.. rows.SelectMany(row => row.Pairings)],
                    (row, share) => Family.Finished(row.Pairings).Select(share).Mean()),
                (Words("View"), row => BoardTables.ViewOf(row.Pairings)),
                (Words("Notes"), row => Notes(row.Pairings)),
            ]);
        var givingUp = Family.RegretOfGivingUp([.. family.Boards.Select(board => board.Environment)]);
        return table.Marking(rows.Select(row => row.Pairings[0].IsOwn))
            .WithGivingUp(mean, first.IsRankedByRegret ? givingUp : double.NaN);
    }

    /// <summary>Each family's size and measures of hardness, as the median over its instances.</summary>
    public static Table Hardness(Manifest manifest)
    {
        static IEnumerable<Hardness> Measures(IEnumerable<EnvironmentRecord> environments) =>
            environments.SelectMany(environment => environment.Facts.Hardness ?? []);
        static string Median(EnvironmentRecord[] family, string name) => Number(
            Measures(family).Where(measure => measure.Name == name).Select(measure => measure.Value).Median());
        var names = Measures(manifest.Environments).Select(measure => measure.Name).Distinct();
        return Table.Of(
            "Hardness",
            manifest.Environments.GroupBy(record => record.Family, (_, family) => family.ToArray()),
            [
                (Words("Family"), family => family[0].Family),
                (Words("Half"), family => family[0].Half is { } half ? SuiteTables.NameOf(half) : ""),
                (Words("Challenges"), family => string.Join(", ", family[0].Challenges ?? [])),
                (Numbers("States"), family => Count(family.Select(record => (double)record.Facts.States).Median())),
                (Numbers("Choices"), family => Count(family.Select(record => (double)record.Facts.Choices).Median())),
                .. names.Select(name =>
                    (Numbers(OneLine(name)), (Func<EnvironmentRecord[], string>)(family => Median(family, name)))),
            ]);
    }

    private static string Notes(Pairing[] pairings)
    {
        string Where(string what, Func<Pairing, bool> holds) =>
            pairings.Any(holds) ? $"{what} on {Count(pairings.Count(holds), "instance")}" : "";
        string[] notes =
        [
            pairings[0].IsReference ? "reference" : "",
            Where("failed", pairing => pairing.Failed > 0),
            .. EarlierRelease.Marks.Select(mark => Where(mark, pairing => EarlierRelease.MarkOf(pairing) == mark)),
            Where("runs to play", pairing => pairing.Pending > 0),
        ];
        return string.Join(", ", notes.Where(note => note.Length > 0));
    }

    /// <summary>An agent's pairings in a family, their average, and their means in rising order.</summary>
    private sealed record Row(Pairing[] Pairings, double Average, double[] Means);
}
