using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>What a board shows, in words.</summary>
internal static class Verdicts
{
    public const string Unequal = "The comparison is unequal: an agent on a positive system sees the whole flow "
        + "vector, and one on an SSP sees one sampled transition.";

    /// <summary>The paragraphs on the user's own learners, and then the one on the leader.</summary>
    public static IEnumerable<string> Of(Family family)
    {
        if (family.Boards is [var board])
        {
            return [.. OwnVerdicts.Of(board), Of(board)];
        }

        var instances = Count(family.Boards.Length, "instance");
        return family.Boards.Count(instance => instance.IsContest) > 1
            ? SuiteVerdicts.Of(new SuiteRanking(family.Boards), $"Over {instances}")
            : [$"The table sums up its {instances}."];
    }

    public static string Of(Board board)
    {
        if (board.Ranked.Count == 0)
        {
            return board.Standings.Any(row => row.Pairing.Finished > 0)
                ? "Only the reference finished a run."
                : "No run finished.";
        }

        var best = board.Ranked[0];
        var flaw = best.Pairing.Tier > 0 ? " No agent finished without failures." : "";
        return OneLine(Lead(board, best) + flaw);
    }

    /// <summary>Warns if an earlier release played the tournament, and left cut episodes uncharged.</summary>
    public static IEnumerable<string> Uncharged(Summary summary)
    {
        string[] agents =
        [
            .. summary.Pairings.Where(pairing => pairing is { IsFromEarlierRelease: true, Truncated: > 0 })
                .OrderBy(pairing => pairing.Arrived).Select(pairing => pairing.Record.Agent).Distinct(),
        ];
        if (agents.Length > 0)
        {
            yield return OneLine(
                $"These runs are from Arena {summary.Manifest.ArenaVersion}, in which cut episodes were not charged. "
                + $"So the score of {FirstFew(agents)} may be too low, above all where it is marked stalled or "
                + "stranded. Play the tournament again for a sound ranking.");
        }
    }

    /// <summary>Asks for more runs, or says that none would help.</summary>
    public static string Advice(double runs) => double.IsNaN(runs)
        ? "The gap is too small for more runs to settle."
        : $"Ask for --runs {Text(runs, "0")} to settle it, if the gap is real.";

    /// <summary>A sentence for each agent that chose actions which the states lack.</summary>
    public static IEnumerable<string> Adjustments(IEnumerable<Pairing> pairings) =>
        from pairing in pairings
        where pairing.Adjusted > 0
        group pairing by pairing.Record.Agent into played
        let share = Percent((double)played.Sum(pairing => pairing.Adjusted) / played.Sum(pairing => pairing.Steps))
        select OneLine(
            $"{played.Key} chose an action that the state lacks in {share} of its steps on "
            + $"{string.Join(", ", played.Select(pairing => pairing.Environment.Family).Distinct())}. A missing action "
            + "repeats one of the state's real ones, and an input over its limit is scaled down to it.");

    /// <summary>What the referee saw, said once for all the environments on which an agent did the same.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<Pairing> pairings) =>
        from pairing in pairings
        from warning in pairing.Warnings
        group pairing.Environment.Family by (pairing.Record.Agent, warning) into places
        select OneLine($"On {FirstFew([.. places.Distinct()])}, {places.Key.Agent} {places.Key.warning}");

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
            return $"{best.Label} ranks first with a {mean}; the others have failed runs.";
        }

        var against = $"against {Number(next.Pairing.Regret.Mean)} for {next.Label}";
        if (!best.Tied)
        {
            return $"{best.Label} wins with a {mean}, {against}.";
        }

        if (best.Placing!.IsLevel)
        {
            var level = board.Ranked.Where(row => row.Placing!.Position == 1).Select(row => row.Label);
            return $"{FirstFew([.. level])} pay the same, with a {mean}.";
        }

        var open = board.Ranked.Skip(1).Where(row => !board.Beats(best.Pairing, row.Pairing));
        var reason = open.All(row => board.Between(best.Pairing, row.Pairing).P < Difference.Level)
            ? ", as so few runs could have missed a rare costly one"
            : "";
        var rivals = Rivals.Of(board, 0);
        string[] sentences =
        [
            $"{best.Label} leads with a {mean}, {against}.",
            $"Its lead over {FirstFew(rivals.Open)} is provisional{reason}.",
            .. best.Pairing.IsOwn ? [] : rivals.TypicalRuns(),
            Advice(board.RunsToAsk(best)),
        ];
        return string.Join(' ', sentences);
    }
}
