using Arena.Results;
using MathNet.Numerics.Statistics;

namespace Arena.Reporting.Ranking;

/// <summary>The boards of a family's instances, or a board by itself.</summary>
internal sealed record Family(string Name, Board[] Boards)
{
    /// <summary>The pairings of each agent.</summary>
    public IReadOnlyList<Pairing[]> ByAgent => field ??=
    [
        .. Boards.SelectMany(board => board.Standings)
            .GroupBy(row => row.Pairing.Record.Agent, row => row.Pairing, (_, pairings) => pairings.ToArray()),
    ];

    /// <summary>The same, best first. An average over fewer instances cannot be compared, and so comes later.</summary>
    public IEnumerable<Pairing[]> InOrder => ByAgent.OrderBy(pairings =>
        (pairings[0].IsReference, -pairings.Length, pairings.Max(pairing => pairing.Tier), Average(pairings)));

    /// <summary>An agent's average over the instances. A cost can be negative, and so has no geometric mean.</summary>
    public static double Average(Pairing[] pairings) => pairings[0].IsRankedByRegret
        ? RegretOf(Finished(pairings))
        : Finished(pairings).Select(pairing => pairing.Score.Mean).Mean();

    public static Pairing[] Finished(Pairing[] pairings) => Array.FindAll(pairings, pairing => pairing.Finished > 0);

    /// <summary>
    /// The regret of giving up every episode at once, averaged as an agent's is; NaN where that is no action.
    /// </summary>
    public static double RegretOfGivingUp(IReadOnlyList<EnvironmentRecord> instances)
    {
        static double Paid(EnvironmentRecord record) =>
            Math.Max(0, record.Episodes * (record.Facts.GiveUpCost - record.Facts.StartValue) ?? double.NaN);
        return instances is [var only]
            ? Paid(only)
            : Math.Exp(instances.Average(record => Math.Log(Math.Max(Paid(record), RegretFloor.Of(record)))));
    }

    /// <summary>An agent's mean regret; over several instances, the geometric mean of the floored means.</summary>
    public static double RegretOf(IReadOnlyList<Pairing> pairings) =>
        pairings.Count == 0 ? double.NaN
        : pairings.Count == 1 || pairings.All(pairing => pairing.PaysNothing) ? pairings[0].Score.Mean
        : Math.Exp(pairings.Average(pairing => pairing.LogRegret));
}
