using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Reporting.Tables;
using Arena.Results;
using static Arena.Reporting.Statements.StatedRuns;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Statements;

/// <summary>The tables of the measures gap and optimism.</summary>
internal static class StatementTables
{
    /// <summary>
    /// The table of each measure that the tournament asked for, with the note that explains its columns.
    /// </summary>
    public static IEnumerable<(Table Table, string Note)> Of(Manifest manifest, Family section)
    {
        var rows = StatedRuns.Of(section);
        if (rows.Length > 0 && manifest.Measures?.Contains("gap") == true)
        {
            yield return (Gaps(section.Name, rows), "A policy's gap is its expected cost from the start, less the "
                + "optimal cost. A policy is proper if it surely arrives; any other has an infinite gap. \"Within "
                + "10%\" "
                + "is the checkpoint from which the median run's gap stays within 10% of the optimal cost, and in "
                + "brackets the share of the runs that end so.");
        }

        if (rows.Length > 0 && manifest.Measures?.Contains("optimism") == true)
        {
            yield return (Optimism(section.Name, rows), "An optimistic learner's Q values never exceed Q*. The first "
                + "column is the share of the runs in which that held at every checkpoint. The second is the mean "
                + "share of the stated values that did exceed it. The last two give a run's largest excess.");
        }
    }

    private static Table Gaps(string name, StatedRuns[] rows) => Table.Of(
        OneLine($"{name}: the last policy that each agent stated"),
        rows,
        (Words("Agent"), row => row.Standing.Label),
        (Numbers("Proper"), row => Percent(ShareOf(row.Values(Measure.Gap), double.IsFinite))),
        (Numbers("Median gap"), row => Amount(Quantile(row.Values(Measure.Gap), 0.5))),
        (Numbers("Mean gap if proper"), row => Number(
            Moments.Of(Array.FindAll(row.Values(Measure.Gap), double.IsFinite)).Interval(floor: 0).Mean)),
        (Numbers("Within 10%"), row => Episodes(row.Values(Measure.EpisodesToTenPercent))),
        (Numbers("Within 1%"), row => Episodes(row.Values(Measure.EpisodesToOnePercent))),
        (Words("Notes"), NoteOnGaps))
        .Marking(rows.Select(row => row.Standing.Pairing.IsOwn));

    private static Table Optimism(string name, StatedRuns[] rows) => Table.Of(
        OneLine($"{name}: stated Q values against Q*"),
        rows,
        (Words("Agent"), row => row.Standing.Label),
        (Numbers("Always optimistic"),
            row => Percent(ShareOf(row.Values(Measure.MostAboveOptimal), most => most == 0))),
        (Numbers("Values above Q*"), row =>
            Percent(row.Values(Measure.ShareAboveOptimal).DefaultIfEmpty(double.NaN).Average())),
        (Numbers("Median excess"), row => Amount(Quantile(row.Values(Measure.MostAboveOptimal), 0.5))),
        (Numbers("Worst excess"), row => Amount(Quantile(row.Values(Measure.MostAboveOptimal), 1))),
        (Words("Notes"), row => row.Values(Measure.MostAboveOptimal).Length == 0 ? "states no Q values" : ""))
        .Marking(rows.Select(row => row.Standing.Pairing.IsOwn));

    private static string NoteOnGaps(StatedRuns row) =>
        (row.Values(Measure.EpisodesToTenPercent).Length, row.Values(Measure.Gap).Length) switch
        {
            (0, _) => "states no policy",
            var (stated, known) when known < stated => $"no last gap in {Count(stated - known, "run")}",
            _ => "",
        };

    private static string Amount(double value) => double.IsInfinity(value) ? "infinite" : Number(value);

    private static string Episodes(double[] episodes) => Quantile(episodes, 0.5) switch
    {
        double.NaN => Missing,
        double.PositiveInfinity => $"never ({Percent(ShareOf(episodes, double.IsFinite))})",
        var median => $"{Count(median)} ({Percent(ShareOf(episodes, double.IsFinite))})",
    };
}
