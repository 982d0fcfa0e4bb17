using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>
/// Each entrant against the one that is named as the baseline. A star marks an order that is established.
/// </summary>
internal static class Baselines
{
    /// <summary>A row's mean less the baseline's, from paired runs; null where there is no such comparison.</summary>
    public static (Estimate Difference, bool IsEstablished)? Of(Board board, Standing row)
    {
        if (board.Baseline is not { } baseline || row == baseline || row.Placing is null)
        {
            return null;
        }

        var pair = board.Between(row.Pairing, baseline.Pairing);
        var found = pair.Difference.Interval;
        var difference = pair.First == row.Pairing ? found : new(-found.Mean, -found.High, -found.Low);
        return (difference, pair.Order == Order.Established);
    }

    public static string TextOf(Board board, Standing row) => Of(board, row) is var (difference, isEstablished)
        ? $"{(difference.Mean > 0 ? "+" : "")}{Text(difference, isEstablished)}"
        : "";

    /// <summary>Across environments: an agent's regret over the baseline's.</summary>
    public static string TextOf(SuiteRanking ranking, string agent, string? baseline) =>
        baseline is null ? ""
        : ranking.Between(agent, baseline) is { } above ? Text(above.Ratio, above.Established)
        : ranking.Between(baseline, agent) is { Ratio: var ratio } below
            ? Text(new(1 / ratio.Mean, 1 / ratio.High, 1 / ratio.Low), below.Established)
        : "";

    private static string Text(Estimate value, bool isEstablished) =>
        Number(value.Mean) + (double.IsNaN(value.Low) ? "" : $" ({Range(value)})") + (isEstablished ? "*" : "");
}
