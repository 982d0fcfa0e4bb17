using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>The tables that compare agents across environments.</summary>
internal static class SuiteTables
{
    public static Table Across(Overall[] agents) => Table.Of(
        "Across environments",
        agents,
        (Words("Agent"), row => row.Agent),
        (Numbers("Score"), row => Number(row.Score.Mean)),
        (Numbers("95% interval"), row => Range(row.Score)),
        (Numbers("Regret ratio"), row => Number(row.Ratio.Mean)),
        (Numbers("95% interval"), row => Range(row.Ratio)),
        (Numbers("Environments"), row => Count(row.Ratios.Length)),
        (Words("Notes"), row => row.Note));

    /// <summary>A column for each family, with the geometric mean of its instances' mean regrets.</summary>
    public static Table ByFamily(Summary summary)
    {
        static string Cell(List<Pairing> pairings) =>
            pairings.Count == 0 ? Missing
            : pairings.Exists(pairing => pairing.Failed > 0) ? "failed"
            : pairings.Exists(pairing => pairing.AvoidsGoal) ? "stalled"
            : pairings.Exists(pairing => pairing.Finished == 0) ? Missing
            : Number(Math.Exp(pairings.Average(pairing => Math.Log(pairing.Regret.Mean))));
        var families =
            summary.Pairings.Where(pairing => pairing.HasModel).GroupBy(pairing => pairing.Environment.Family);
        return Table.Of(
            "Mean regret by environment",
            summary.Across,
            [
                (Words("Agent"), row => row.Agent),
                .. families.Select(family => (
                    Numbers(OneLine(family.Key)),
                    (Func<Overall, string>)(
                        row => Cell([.. family.Where(pairing => pairing.Record.Agent == row.Agent)])))),
            ]);
    }
}
