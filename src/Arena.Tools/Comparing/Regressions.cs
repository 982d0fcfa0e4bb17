using Arena.Reporting;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Reporting.Tables;

namespace Arena.Tools.Comparing;

/// <summary>Finds where a new version of an agent is worse than an older one.</summary>
internal static class Regressions
{
    /// <summary>
    /// A sentence for each way in which it is: it fails where the older did not, or it is established to pay more. On a
    /// single environment, that must survive a correction for the number of environments.
    /// </summary>
    public static IEnumerable<string> Of(Summary summary, string older, string newer)
    {
        var pairs = (
            from board in summary.Boards
            from old in board.Standings.Where(row => row.Pairing.Record.Agent == older)
            from now in board.Standings.Where(row => row.Pairing.Record.Agent == newer)
            where old.Pairing.Record.Environment == now.Pairing.Record.Environment
            select (Board: board, Old: old, Now: now)).ToList();
        bool PaysMore(Board board, Standing old, Standing now) => board.Below(old, Order.Established).Contains(now)
            && board.Between(old.Pairing, now.Pairing).P * pairs.Count < Difference.Level;
        string[] failing = [.. pairs.Where(pair => pair.Now.Pairing.Failed > 0 && pair.Old.Pairing.Failed == 0)
            .Select(pair => pair.Board.Name)];
        string[] costlier =
            [.. pairs.Where(pair => PaysMore(pair.Board, pair.Old, pair.Now)).Select(pair => pair.Board.Name)];
        if (failing.Length > 0)
        {
            yield return $"{newer} has failed runs on {Format.FirstFew(failing)}, where {older} has none.";
        }

        if (costlier.Length > 0)
        {
            yield return $"{newer} is established to pay more than {older} on {Format.FirstFew(costlier)}.";
        }

        if (summary.Across?.Between(older, newer) is { Established: true } across)
        {
            yield return $"{newer} is established to pay more than {older} across environments: "
                + $"{Format.Number(1 / across.Ratio.Mean)} times as much.";
        }
    }
}
