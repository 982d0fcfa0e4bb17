using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>Says where cost orders two agents the other way from regret.</summary>
internal static class CostVerdicts
{
    /// <summary>Of a grid's many settings, only the best few are spoken of.</summary>
    private const int MaxPairs = 3;

    private const string Advice = "Regret is measured in the model, so it misses a disturbance that depends on the "
        + "state or the input. Set rankBy: cost to rank by what was paid.";

    public static IEnumerable<string> Of(Board board)
    {
        string[] pairs =
        [
            .. board.Comparisons.Where(pair => pair.IsDisputedByCost).Take(MaxPairs).Select(pair =>
                $"{pair.First.Record.Agent} costs {Number(pair.First.Costs.Average())}, against "
                + $"{Number(pair.Second.Costs.Average())} for {pair.Second.Record.Agent}"),
        ];
        return pairs.Length == 0 ? []
            : [OneLine($"Cost orders them the other way: {string.Join("; ", pairs)}. {Advice}")];
    }

    public static IEnumerable<string> Of(SuiteRanking ranking) =>
        ranking.DisputedByCost.Select(board => board.Name).ToList() is [_, ..] names
            ? [OneLine($"On {FirstFew(names)}, cost orders some agents the other way. {Advice}")]
            : [];
}
