using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>What every leaderboard says of the episodes that did not reach the goal, or were not scored.</summary>
internal static class Truncations
{
    public const string GivingUp = "(giving up at once)";

    /// <summary>The shares that arrived and gave up, and a run's free steps. Each is left out if it is moot.</summary>
    /// <param name="all">The pairings behind the whole table.</param>
    /// <param name="average">Averages a value over the finished pairings behind one row.</param>
    public static (Column Column, Func<T, string> Cell)[] Columns<T>(
        IReadOnlyCollection<Pairing> all, Func<T, Func<Pairing, double>, double> average)
    {
        var canGiveUp = all.Any(pairing => pairing.Environment.Facts.GiveUpCost is not null);
        var someMissed = all.Any(pairing => pairing.Arrived < 1);
        var hasFreeSteps = all.Any(pairing => pairing.FreeSteps > 0);
        static double FreeSteps(Pairing pairing) => (double)pairing.FreeSteps / pairing.Finished;
        return
        [
            (Numbers("Arrived"), row => someMissed ? Percent(average(row, pairing => pairing.Arrived)) : ""),
            (Numbers("Gave up"), row => canGiveUp ? Percent(average(row, pairing => pairing.GaveUp)) : ""),
            (Numbers("Free steps"), row => hasFreeSteps ? Number(average(row, FreeSteps)) : ""),
        ];
    }

    /// <summary>Adds the row of giving up every episode at once, if the environment offers that.</summary>
    public static Table WithGivingUp(this Table table, string heading, double regret) => double.IsNaN(regret)
        ? table
        : table.WithRow(("Rank", Missing), ("Agent", GivingUp), (heading, Number(regret)));
}
