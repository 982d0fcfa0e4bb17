using Arena.Reporting.Compatibility;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>A board as tables.</summary>
internal static class BoardTables
{
    /// <summary>The leaderboard. The compact one fits a terminal.</summary>
    public static Table Leaderboard(Board board, bool compact)
    {
        string Wide(string text) => compact ? "" : text;
        Pairing[] all = [.. board.Standings.Select(row => row.Pairing)];
        var isCharged = all.Any(pairing => pairing.Finished > 0 && pairing.Unfinished != 0);
        var isByCostAlone = board is { HasModel: true, IsRankedByRegret: false };
        var isDisputed = board.Comparisons.Any(pair => pair.IsDisputedByCost);
        var hasUnequalRuns = all.Any(pairing => pairing.Environment.Runs != all[0].Environment.Runs);
        var mean = $"Mean {board.Measure}";
        var table = Table.Of(
            Title(board),
            board.Standings,
            [
                (Words("Rank"), row => Rank(row.Placing)),
                (Words("Agent"), row => row.Label),
                (Numbers(mean), row => Number(row.Pairing.Score.Mean)),
                (Numbers("95% interval"), row => row.Pairing.HasIdenticalRuns ? Missing : Range(row.Pairing.Score)),
                (Numbers("Runs"), row => hasUnequalRuns ? Count(row.Pairing.Environment.Runs) : ""),
                (Numbers($"Difference from {board.Baseline?.Label}"), row => Baselines.TextOf(board, row)),
                (Numbers("Median"), row => Number(row.Pairing.Median)),
                (Numbers("IQM"), row => Wide(Number(Sorted.InterquartileMean(row.Pairing.Ordered)))),
                (Numbers("Worst tenth"), row => Wide(Number(Sorted.WorstTenth(row.Pairing.Ordered)))),
                (Numbers("Regret"), row => isByCostAlone ? Number(row.Pairing.Regret.Mean) : ""),
                (Numbers("Cost"),
                    row => isDisputed ? Number(row.Pairing.Costs.DefaultIfEmpty(double.NaN).Average()) : ""),
                (Numbers("Average cost"), row => board.Environment.IsContinuing ? AverageCost(row.Pairing) : ""),
                (Numbers("Realized"), row => board.HasModel ? Number(row.Pairing.Realized.Mean) : ""),
                (Numbers("Unfinished"), row => isCharged ? Number(row.Pairing.Unfinished) : ""),
                .. Truncations.Columns<Standing>(all, (row, share) => share(row.Pairing)),
                (Words("View"), row => ViewOf([row.Pairing])),
                (Words("Notes"), row => Notes(row.Pairing)),
            ]);
        var givingUp = all.Select(pairing => Family.RegretOfGivingUp([pairing.Environment])).Max();
        return table.Marking(all.Select(pairing => pairing.IsOwn))
            .WithGivingUp(isByCostAlone ? "Regret" : mean, givingUp);
    }

    public static Table Behaviour(Board board) => Table.Of(
        "How the runs ended",
        board.Standings,
        (Words("Agent"), row => row.Label),
        (Numbers("Finished"), row => Count(row.Pairing.Finished)),
        (Numbers("Failed"), row => Count(row.Pairing.Failed)),
        (Numbers("Late growth"), row => board.HasModel ? Fixed(row.Pairing.Growth) : ""),
        (Numbers("Runs not yet converged"), row => board.HasModel ? Percent(row.Pairing.StillPaying) : ""),
        (Numbers("Truncated episodes"), row => Count(row.Pairing.Truncated)),
        (Numbers("Steps"), row => Count(row.Pairing.Steps)),
        (Numbers("ns per step"), row => Number(1e9 * SecondsOf(row.Pairing) / row.Pairing.Steps)),
        (Numbers("Start-up (s)"), row => HasProcessorTime(row.Pairing)
            ? Number(row.Pairing.Measures.Sum(Measure.StartupSeconds))
            : ""))
        .Marking(board.Standings.Select(row => row.Pairing.IsOwn));

    /// <summary>The runs of some pairings, as a range where they differ, and the length of each.</summary>
    public static string SizeOf(Pairing[] pairings)
    {
        var runs = Array.ConvertAll(pairings, pairing => pairing.Environment.Runs);
        var least = runs.Min() < runs.Max() ? $"{Count(runs.Min())} to " : "";
        var environment = pairings[0].Environment;
        return $"{least}{Count(runs.Max(), "run")} of {Count(environment.Episodes, environment.Period)}";
    }

    /// <summary>An agent's view with the range of its H, or nothing.</summary>
    public static string ViewOf(IReadOnlyList<Pairing> pairings)
    {
        var name = pairings.Select(pairing => pairing.View).FirstOrDefault(view => view is not null) ?? "";
        SortedSet<double> horizons = [.. pairings.SelectMany(pairing => pairing.Horizons)];
        return horizons.Count switch
        {
            0 => name,
            1 => $"{name}, H = {Count(horizons.Min)}",
            _ => $"{name}, H = {Count(horizons.Min)} to {Count(horizons.Max)}",
        };
    }

    /// <summary>Average costs differ by far less than regrets do, so they get more digits.</summary>
    private static string AverageCost(Pairing pairing)
    {
        var mean = pairing.Finished == 0 ? double.NaN : pairing.Measures.Of(Measure.AverageCost).Mean;
        return mean is >= 1e4 and < 1e7 or double.NaN
            ? Number(mean)
            : Text(mean, mean is >= 1e-3 and < 1e4 ? "G5" : "0.####e0");
    }

    private static bool HasProcessorTime(Pairing pairing) => pairing.Measures.Of(Measure.CpuSeconds).Count > 0;

    /// <summary>Releases before 1.3 stored only wall time.</summary>
    private static double SecondsOf(Pairing pairing) =>
        pairing.Measures.Sum(HasProcessorTime(pairing) ? Measure.CpuSeconds : Measure.Seconds);

    private static string Title(Board board)
    {
        var basis = board.IsRankedByRegret ? "" : $", ranked by cost{(board.HasModel ? "" : " (no model)")}";
        return OneLine($"{board.Name}: {SizeOf([.. board.Standings.Select(row => row.Pairing)])}{basis}");
    }

    private static string Notes(Pairing pairing)
    {
        string[] notes =
        [
            pairing.IsReference ? "reference" : "",
            pairing.Failed > 0 ? $"{Count(pairing.Failed)} failed" : "",
            pairing.HasIdenticalRuns && !pairing.IsReference ? "identical runs" : "",
            pairing.Check == ReplayCheck.NotRepeatable ? "not repeatable" : "",
            pairing.Check == ReplayCheck.Pending ? "unchecked" : "",
            EarlierRelease.MarkOf(pairing),
            EarlierRelease.NoteOn(pairing),
            pairing.Pending > 0 ? $"{Count(pairing.Pending)} not played" : "",
        ];
        return string.Join(", ", notes.Where(note => note.Length > 0));
    }
}
