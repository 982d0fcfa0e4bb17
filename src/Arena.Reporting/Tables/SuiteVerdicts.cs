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
            .Concat(Unbeaten(ranking));
        if (scored is not null && summary.RankingOf(SuiteHalf.Development) is { } development)
        {
            sentences = sentences.Concat(Lead(development, "On the development half").Take(1));
        }

        return sentences.Select(OneLine);
    }

    public static IEnumerable<string> Of(SuiteRanking ranking, string where) =>
        [.. OwnVerdicts.Of(ranking, where), OneLine(string.Join(' ', Lead(ranking, where)))];

    /// <summary>The leader's comparisons with the agents of its own tier.</summary>
    private static SuiteComparison[] Peers(SuiteRanking ranking) =>
    [
        .. ranking.Rows.Skip(1).Where(row => row.Contestant.Tier == ranking.Rows[0].Contestant.Tier)
            .Select(row => ranking.Between(ranking.Rows[0].Agent, row.Agent)).OfType<SuiteComparison>(),
    ];

    private static IEnumerable<string> Lead(SuiteRanking ranking, string where)
    {
        var best = ranking.Rows[0];
        var peers = Peers(ranking);
        var rivals = Rivals.Of(ranking, 0);
        if (best.Placing.Tied)
        {
            yield return $"{where}, {best.Agent} is first, but its lead over {FirstFew(rivals.Open)} is provisional.";
        }
        else
        {
            var reason = peers.Length > 0 ? "" : ", as the others failed or played fewer environments";
            yield return $"{where}, {best.Agent} comes first{reason}.";
        }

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

        if (Array.FindAll(peers, pair => !pair.Established) is [_, ..] open)
        {
            yield return Advice(open);
        }
    }

    /// <summary>Names the agents that are below the leader only by their tier, and not by their regret.</summary>
    private static IEnumerable<string> Unbeaten(SuiteRanking ranking)
    {
        var best = ranking.Rows[0];
        var names = ranking.Rows.Where(row => row.Contestant.Tier != best.Contestant.Tier)
            .Where(row => ranking.Between(best.Agent, row.Agent) is not { Ratio.Mean: < 1 })
            .Select(row => row.Agent).ToArray();
        if (names.Length > 0)
        {
            yield return $"Ranked lower for failures or fewer environments, not for regret: {Listed(names)}.";
        }
    }

    private static string Advice(SuiteComparison[] open)
    {
        var runs = open.Select(pair => pair.RunsToAsk).Aggregate(Math.Max);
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
        var peers = Peers(ranking);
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
