using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>What a board shows, in words.</summary>
internal static class Verdicts
{
    public const string Unequal = "The comparison is unequal: an agent on a positive system sees the whole flow "
        + "vector, and one on an SSP sees one sampled transition.";

    /// <summary>Ends a sentence on an order of <see cref="Order.ByTier"/>.</summary>
    public const string ByTier = "only because an agent that fails runs or plays fewer environments ranks lower";

    public const string PlayTheRest = "No lead is established until all runs are played.";

    /// <summary>The paragraphs on the user's own learners, on the leader, and on who arrives more often.</summary>
    public static IEnumerable<string> Of(Family family)
    {
        if (family.Boards is [var board])
        {
            return
            [
                .. OwnVerdicts.Of(board), Of(board), .. CostVerdicts.Of(board),
                .. ArrivalVerdicts.Of(board.ArrivalGaps),
            ];
        }

        var instances = Count(family.Boards.Length, "instance");
        if (family.Boards.Count(instance => instance.IsContest) > 1)
        {
            return SuiteVerdicts.Of(new SuiteRanking(family.Boards), $"Over {instances}");
        }

        var listed = family.InOrder.Where(pairings => !pairings[0].IsReference)
            .Select(pairings => new Contestant(pairings[0].Record.Agent, pairings));
        return [$"The table sums up its {instances}.", .. ArrivalVerdicts.Of(ArrivalGap.Among([.. listed]))];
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
        return OneLine(string.Join(' ', Lead(board, best).Concat(Outranked(board, best))) + flaw);
    }

    /// <summary>Asks for more runs, or says that none would help.</summary>
    public static string Advice(double runs) => double.IsNaN(runs)
        ? "The gap is too small for more runs to settle."
        : $"Ask for --runs {Text(runs, "0")} to settle it, if the gap is real.";

    /// <summary>Says what identical runs do and do not show, in place of asking for more.</summary>
    public static string Copies(IReadOnlyList<string> names) =>
        $"Identical runs, as those of {FirstFew(names)}, count as one, which establishes no lead. Where neither the "
        + "agent nor the environment is random, that one run is the exact result. More runs would repeat it: use "
        + "vary, and remove any fixed seed.";

    /// <summary>Names those that are below the leader only by their tier.</summary>
    public static IEnumerable<string> Outranked(string leader, IReadOnlyList<string> names) =>
        names.Count > 0 ? [$"{leader} ranks above {FirstFew(names)} {ByTier}."] : [];

    /// <summary>What the check by replay has found, where that is no cause for a warning.</summary>
    public static IEnumerable<string> Checks(IEnumerable<Pairing> pairings) =>
        from pairing in pairings
        where pairing.Check is ReplayCheck.Same or ReplayCheck.OwnProcess
        group pairing.Record.Agent by pairing.Check into agents
        let names = FirstFew([.. agents.Distinct()])
        select OneLine(agents.Key == ReplayCheck.Same
            ? $"For {names}, a run that was played again in a fresh process gave the same numbers."
            : $"For {names}, each run had its own process, as runs that shared one affected each other.");

    /// <summary>A sentence for each agent that chose actions which the states lack.</summary>
    public static IEnumerable<string> Adjustments(IEnumerable<Pairing> pairings) =>
        from pairing in pairings
        where pairing.Adjusted > 0
        group pairing by pairing.Record.Agent into played
        let share = Percent((double)played.Sum(pairing => pairing.Adjusted) / played.Sum(pairing => pairing.Steps))
        let isOfFlow = played.All(pairing => pairing.Environment.Facts.Kind == "Positive")
        let fault = isOfFlow ? "an input over its limit" : "an action that the state lacks"
        let remedy = isOfFlow ? "It is scaled down to the limit" : "One of the state's real actions is played instead"
        select OneLine(
            $"{played.Key} chose {fault} in {share} of its steps on "
            + $"{string.Join(", ", played.Select(pairing => pairing.Environment.Family).Distinct())}. {remedy}.");

    /// <summary>What the referee saw, said once for all the environments on which an agent did the same.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<Pairing> pairings) =>
        from pairing in pairings
        from warning in pairing.Warnings
        group pairing.Environment.Family by (pairing.Record.Agent, warning) into places
        select OneLine($"On {FirstFew([.. places.Distinct()])}, {places.Key.Agent} {places.Key.warning}");

    private static IEnumerable<string> Outranked(Board board, Standing best) =>
        Outranked(best.Label, [.. board.Below(best, Order.ByTier).Select(row => row.Label)]);

    private static IEnumerable<string> Lead(Board board, Standing best)
    {
        var mean = $"mean {board.Measure} of {Number(best.Pairing.Score.Mean)}";
        if (board.Ranked.Count == 1)
        {
            return [$"{best.Label} has a {mean}."];
        }

        if (best.Placing!.IsLevel)
        {
            var level = board.Ranked.Where(row => row.Placing!.Position == 1).Select(row => row.Label);
            return [$"{FirstFew([.. level])} pay the same, with a {mean}."];
        }

        var next = board.Ranked[1];
        var against = $"against {Number(next.Pairing.Score.Mean)} for {next.Label}";
        Standing[] open = [.. board.Below(best, Order.Provisional)];
        if (open.Length == 0)
        {
            var verb = board.Below(best, Order.ByTier).Any() ? "ranks first" : "wins";
            return [$"{best.Label} {verb} with a {mean}, {against}."];
        }

        if (open.Any(row => board.Between(best.Pairing, row.Pairing).IsDisputedByCost))
        {
            return [$"There is no winner. {best.Label} is listed first with a {mean}, {against}."];
        }

        var lacksOnlyGuard =
            board.IsFinished && open.All(row => board.Between(best.Pairing, row.Pairing).P < Difference.Level);
        var reason = lacksOnlyGuard ? ", as so few runs could have missed a rare costly one" : "";
        string[] copied = [.. open.Prepend(best).Where(row => row.Pairing.HasIdenticalRuns).Select(row => row.Label)];
        var rivals = Rivals.Of(board, 0);
        return
        [
            $"{best.Label} leads with a {mean}, {against}.",
            $"Its lead over {FirstFew(rivals.Open)} is provisional{reason}.",
            .. best.Pairing.IsOwn ? [] : rivals.TypicalRuns(),
            !board.IsFinished ? PlayTheRest : copied.Length > 0 ? Copies(copied) : Advice(board.RunsToAsk(best)),
        ];
    }
}
