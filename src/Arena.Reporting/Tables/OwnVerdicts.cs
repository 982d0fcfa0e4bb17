using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>A paragraph on each learner that the user brought. A verdict begins with these.</summary>
internal static class OwnVerdicts
{
    /// <summary>Of a grid's many settings, only the best few are spoken of.</summary>
    private const int MaxLearners = 3;

    /// <summary>Enough to show whether a weakness is one family's, or a kind of problem's.</summary>
    private const int MaxWeakFamilies = 3;

    public static IEnumerable<string> Of(Board board) => board.Standings.Index()
        .Where(row => row.Item.Pairing.IsOwn && board.Standings.Count > 1).Take(MaxLearners)
        .Select(row => OneLine(string.Join(' ', Sentences(board, row.Index))));

    public static IEnumerable<string> Of(SuiteRanking ranking, string where) => ranking.Rows.Index()
        .Where(row => row.Item.Contestant.IsOwn).Take(MaxLearners)
        .Select(row => OneLine(string.Join(' ', Sentences(ranking, row.Index, where))));

    private static IEnumerable<string> Sentences(Board board, int index)
    {
        var own = board.Standings[index];
        if (own.Placing is null)
        {
            return [$"{own.Label} finished no run."];
        }

        var failures = own.Pairing.Failed > 0 ? " over the runs that did not fail" : "";
        var rivals = Rivals.Of(board, index);
        return
        [
            $"{own.Label} ranks {Count(own.Placing.Position)} of {Count(board.Ranked.Count)}, with a mean "
                + $"{board.Measure} of {Number(own.Pairing.Score.Mean)}{failures}.",
            .. rivals.Standing(),
            .. rivals.TypicalRuns(),
        ];
    }

    private static IEnumerable<string> Sentences(SuiteRanking ranking, int index, string where)
    {
        var own = ranking.Rows[index];
        var place = $"{where}, {own.Agent} ranks {Count(own.Placing.Position)} of {Count(ranking.Rows.Count)}";
        var played = $"{Count(own.Contestant.Pairings.Length)} of {Count(ranking.Environments, "environment")}";
        var best = ranking.Rows.FirstOrDefault(row => !row.Contestant.IsOwn);
        var rivals = Rivals.Of(ranking, index);
        return
        [
            $"{place}{(best is null ? "" : RatioTo(best, own, ranking))}.",
            .. own.Contestant.Tier.Failed ? ["Some of its runs failed, which ranks it lower."] : Array.Empty<string>(),
            .. own.Complete ? Array.Empty<string>() : [$"It played only {played}, which ranks it lower."],
            .. rivals.Standing(),
            .. rivals.TypicalRuns(),
            .. Weakest(own),
        ];
    }

    private static string RatioTo(Overall rival, Overall own, SuiteRanking ranking)
    {
        var ratio = ranking.Between(own.Agent, rival.Agent)?.Ratio.Mean
            ?? 1 / ranking.Between(rival.Agent, own.Agent)?.Ratio.Mean;
        return ratio is { } times ? $", with {Number(times)} times the regret of {rival.Agent}" : "";
    }

    private static IEnumerable<string> Weakest(Overall own)
    {
        var weakest = own.FamilyRatios.Where(family => family.Value > 1)
            .OrderByDescending(family => family.Value).Take(MaxWeakFamilies).ToList();
        if (weakest.Count > 0)
        {
            yield return $"It is weakest on {Listed(weakest.ConvertAll(family => family.Key))}, at "
                + $"{Listed(weakest.ConvertAll(family => Number(family.Value)))} times the least regret.";
        }
    }
}
