using Arena.Reporting.Ranking;
using Arena.Results;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>What a ranking across environments shows, in words.</summary>
internal static class SuiteVerdicts
{
    /// <summary>
    /// The user's own learners and the headline, on the scored half if there is one, and then the development half.
    /// </summary>
    public static IEnumerable<string> Of(Summary summary)
    {
        var scored = summary.RankingOf(SuiteHalf.Scored);
        var ranking = scored ?? summary.Across!;
        var where = scored is null ? "Across environments" : "On the scored half";
        var sentences = OwnVerdicts.Of(ranking, where)
            .Concat(Lead(ranking, where))
            .Concat(Reach(ranking))
            .Concat(CostVerdicts.Of(ranking))
            .Concat(ArrivalVerdicts.Of(ranking.ArrivalGaps));
        if (scored is not null && summary.RankingOf(SuiteHalf.Development) is { } development)
        {
            sentences = sentences.Concat(Lead(development, "On the development half").Take(1));
        }

        return sentences.Select(OneLine);
    }

    public static IEnumerable<string> Of(SuiteRanking ranking, string where) =>
    [
        .. OwnVerdicts.Of(ranking, where),
        OneLine(string.Join(' ', Lead(ranking, where))),
        .. CostVerdicts.Of(ranking),
        .. ArrivalVerdicts.Of(ranking.ArrivalGaps),
    ];

    /// <summary>The leader's comparisons that have this order.</summary>
    private static SuiteComparison[] OfLeader(SuiteRanking ranking, Order order) =>
        [.. ranking.Comparisons.Where(pair => pair.First == ranking.Rows[0].Agent && pair.Order == order)];

    private static IEnumerable<string> Lead(SuiteRanking ranking, string where)
    {
        var best = ranking.Rows[0];
        var rivals = Rivals.Of(ranking, 0);
        string[] outranked = [.. ranking.Below(best, Order.ByTier).Select(row => row.Agent)];
        yield return (rivals.Open, outranked) switch
        {
            ([], []) => $"{where}, {best.Agent} comes first.",
            ([], _) => $"{where}, {best.Agent} is first, but ranks above {FirstFew(outranked)} {Verdicts.ByTier}.",
            _ => $"{where}, {best.Agent} is first, but its lead over {FirstFew(rivals.Open)} is provisional.",
        };

        if (ranking.Between(best.Agent, ranking.Rows[1].Agent) is { } next)
        {
            var interval = double.IsNaN(next.Ratio.Low) || IsTooWide(next.Ratio)
                ? ""
                : $" ({Range(next.Ratio)} on new runs and instances)";
            yield return $"{next.First} pays {Number(next.Ratio.Mean)} times the regret of {next.Second}{interval}.";
        }

        foreach (var sentence in best.Contestant.IsOwn ? [] : rivals.TypicalRuns())
        {
            yield return sentence;
        }

        if (OfLeader(ranking, Order.Provisional) is [_, ..] open)
        {
            yield return ranking.IsFinished ? Advice(ranking, open) : Verdicts.PlayTheRest;
        }

        foreach (var sentence in rivals.Open.Length > 0 ? Verdicts.Outranked(best.Agent, outranked) : [])
        {
            yield return sentence;
        }
    }

    private static string Advice(SuiteRanking ranking, SuiteComparison[] open)
    {
        var runs = open.Select(pair => pair.RunsToAsk).Aggregate(Math.Max);
        var copied = open.Where(pair => pair.LeansOnCopies).SelectMany(pair => new[] { pair.First, pair.Second })
            .Distinct().Where(agent => ranking.RowOf(agent)!.CountFamilies(pairing => pairing.HasIdenticalRuns) > 0);
        if (double.IsNaN(runs) && copied.Any())
        {
            return Verdicts.Copies([.. copied]);
        }

        if (double.IsNaN(runs) && open.Any(pair => pair.Runs < WinRule.MinRuns))
        {
            return $"Ask for --runs {Count(WinRule.MinRuns)} at least: fewer establish no lead.";
        }

        return double.IsNaN(runs) && open.Any(pair => pair.HasInstances)
            ? "More runs would not settle it: ask for more instances, or use vary."
            : Verdicts.Advice(runs);
    }

    /// <summary>Whether an established lead also holds for families that were not played.</summary>
    private static IEnumerable<string> Reach(SuiteRanking ranking)
    {
        var peers = OfLeader(ranking, Order.Established);
        if (ranking.Rows[0].Placing.Tied || peers.Length == 0)
        {
            return [];
        }

        var shown = Array.Find(peers, pair => !pair.HoldsForOtherFamilies) ?? peers[0];
        var interval = IsTooWide(shown.OnOtherFamilies)
            ? ""
            : $": {Range(shown.OnOtherFamilies)} times the regret of {shown.Second}";
        return shown switch
        {
            { HoldsForOtherFamilies: true } => [$"The lead also holds for other families like these{interval}."],
            { Families: 1 } => ["One family says nothing about others."],
            _ => [$"The lead is not established for other families like these{interval}."],
        };
    }
}
