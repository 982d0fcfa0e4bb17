using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>Says where an agent ranks above one that reaches the goal clearly more often.</summary>
internal static class ArrivalVerdicts
{
    /// <summary>Of a grid's many settings, only the best few are spoken of.</summary>
    private const int MaxSentences = 5;

    public static IEnumerable<string> Of(IEnumerable<ArrivalGap> gaps)
    {
        // Across environments, an agent's share depends on which of them the rival played.
        var groups = gaps.GroupBy(gap => (gap.Upper, Share: Percent(gap.UpperShare))).ToList();
        foreach (var group in groups.Take(MaxSentences))
        {
            var widestFirst = group.OrderByDescending(gap => gap.LowerShare).ToList();
            var names = FirstFew(widestFirst.ConvertAll(gap => gap.Lower));
            var shares = FirstFew(widestFirst.ConvertAll(gap => $"{Percent(gap.LowerShare)} for {gap.Lower}"));
            yield return OneLine($"{group.Key.Upper} ranks above {names}, but reaches the goal clearly less often: "
                + $"in {group.Key.Share} of its episodes, against {shares}.");
        }

        string[] others = [.. groups.Skip(MaxSentences).Select(group => group.Key.Upper).Distinct()];
        if (others.Length > 0)
        {
            yield return OneLine($"The same holds for {FirstFew(others)}; see the column Arrived.");
        }
    }
}
