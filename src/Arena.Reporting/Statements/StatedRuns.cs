using Arena.Reporting.Ranking;
using Arena.Results;

namespace Arena.Reporting.Statements;

/// <summary>What an agent has stated in its runs on an environment, or on all instances of a family.</summary>
/// <param name="Board">The first board on which it stands.</param>
/// <param name="Standing">Its place there.</param>
/// <param name="Runs">The runs in which it stated anything.</param>
internal sealed record StatedRuns(Board Board, Standing Standing, MeasureValues[] Runs)
{
    /// <summary>One for each agent of a section that has a finished run; none if there is no model.</summary>
    public static StatedRuns[] Of(Family section) =>
    [
        .. from board in section.Boards
           from row in board.Standings
           where board.HasModel && row.Pairing.Finished > 0
           group (board, row) by row.Label into places
           select new StatedRuns(
               places.First().board,
               places.First().row,
               [.. places.SelectMany(place => place.row.Pairing.Measures.Stated)]),
    ];

    /// <summary>Interpolates as the leaderboard's median does. Infinite values count, as the greatest.</summary>
    public static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        return sorted.Length == 0 ? double.NaN
            : double.IsInfinity(sorted[(int)Math.Ceiling(place)]) ? double.PositiveInfinity
            : double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }

    public static double ShareOf(double[] values, Func<double, bool> holds) =>
        (double)values.Count(holds) / values.Length;

    /// <summary>The runs' values of a measure, in rising order.</summary>
    public double[] Values(Measure measure) => Known(Runs.Select(run => run[measure]));

    /// <summary>The runs' values at one checkpoint, in rising order.</summary>
    public double[] ValuesAt(Measure measure, int checkpoint) =>
        Known(Runs.SelectMany(run => run.CurveOf(measure).Skip(checkpoint).Take(1)));

    private static double[] Known(IEnumerable<double> values) =>
        [.. values.Where(value => !double.IsNaN(value)).Order()];
}
