using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>What a board shows, in words.</summary>
internal static class Verdicts
{
    public const string Unequal = "The comparison is unequal: an agent on a positive system sees the whole flow "
        + "vector, and one on an SSP sees one sampled transition.";

    /// <summary>Heavy tails make a p-value near 0.05 fragile, so a lead above this level is not called a win.</summary>
    private const double Decisive = 0.01;

    public static string Of(Board board)
    {
        if (board.Ranked.Count == 0)
        {
            return board.Standings.Any(row => row.Pairing.Finished > 0)
                ? "Only the reference finished a run."
                : "No run finished.";
        }

        var best = board.Ranked[0];
        var flaw = best.Pairing.Tier > 0 ? " No agent finished without failures or stalls." : "";
        return OneLine(Lead(board, best) + flaw);
    }

    public static string Of(Overall[] agents) => OneLine(
        $"Across environments, {agents[0].Agent} comes first with a score of {Number(agents[0].Score.Mean)}"
        + (agents is [var first, var next, ..] && next.Score.High >= first.Score.Low
            ? $", but the interval of {next.Agent} reaches as high."
            : "."));

    /// <summary>A sentence for each agent that chose actions which the states lack.</summary>
    public static IEnumerable<string> Adjustments(IEnumerable<Pairing> pairings) =>
        from pairing in pairings
        where pairing.Adjusted > 0
        group pairing by pairing.Record.Agent into played
        let share = Percent((double)played.Sum(pairing => pairing.Adjusted) / played.Sum(pairing => pairing.Steps))
        select OneLine(
            $"{played.Key} chose an action that the state lacks in {share} of its steps on "
            + $"{string.Join(", ", played.Select(pairing => pairing.Record.Environment))}. A missing action repeats "
            + "one of the state's real ones, and an input over its limit is scaled down to it.");

    private static string Lead(Board board, Standing best)
    {
        var mean = $"mean {board.Measure} of {Number(best.Pairing.Regret.Mean)}";
        if (board.Ranked.Count == 1)
        {
            return $"{best.Label} has a {mean}.";
        }

        var next = board.Ranked[1];
        if (next.Pairing.Tier > best.Pairing.Tier)
        {
            return $"{best.Label} ranks first with a {mean}; the others failed or stalled.";
        }

        if (next.Pairing.Avoidance > best.Pairing.Avoidance)
        {
            return $"{best.Label} ranks first with a {mean}, as it stalled least.";
        }

        var pair = board.Comparisons[0];
        if (!best.Tied)
        {
            var gap = $"with a {mean}, against {Number(next.Pairing.Regret.Mean)} for {next.Label}";
            return best.Pairing.Regret.High < next.Pairing.Regret.Low || pair.P < Decisive
                ? $"{best.Label} wins {gap}."
                : $"{best.Label} leads {gap}, but their intervals overlap (p = {Text(pair.P, "0.000")}).";
        }

        var tied = board.Ranked.Where(row => row.Rank == best.Rank).Select(row => row.Label).ToArray();
        var advice = double.IsNaN(pair.Difference.Error) ? " One run cannot separate agents."
            : double.IsNaN(pair.MoreRuns) ? ""
            : $" Separating {(tied.Length > 2 ? "the first two" : "them")} would take about "
                + $"{Count(pair.MoreRuns, "more run")}, if the gap is real.";
        return $"{string.Join(", ", tied[..^1])} and {tied[^1]} are tied.{advice}";
    }
}
