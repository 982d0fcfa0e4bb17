using Arena.Reporting.Figures;
using Arena.Reporting.Ranking;
using Arena.Results;
using static Arena.Reporting.Statements.StatedRuns;

namespace Arena.Reporting.Statements;

/// <summary>The figures of the measures gap and optimism.</summary>
internal static class StatementCharts
{
    private const double WidestLinear = 30;

    /// <summary>Each figure that has a line, with the start of its files' name.</summary>
    public static IEnumerable<(string Name, Chart Chart)> Of(Family section, Charts charts)
    {
        var rows = StatedRuns.Of(section);
        var episodes = Checkpoints.ForStatements(section.Boards[0].Environment.Episodes);
        Chart Draw(string title, string label, Measure measure, Func<double[], Estimate> pointOf) => new(
            $"{section.Name}: {title}",
            Charts.TimeAxis(section.Boards[0]),
            label,
            [
                .. from row in rows
                   where row.Runs.Any(run => run.CurveOf(measure).Length > 0)
                   select new Series(
                       row.Standing.Legend,
                       charts.StyleOf(row.Board, row.Standing),
                       [.. episodes.Select(episode => (double)episode)],
                       [.. episodes.Select((_, k) => pointOf(row.ValuesAt(measure, k)))])
                   {
                       IsOwn = row.Standing.Pairing.IsOwn,
                   },
            ])
        {
            LogX = true,
        };

        (string Name, Chart Chart)[] all =
        [
            ("gap", Draw("median gap and quartiles, where finite", "Gap of the stated policy", Measure.Gap, Quartiles)),
            ("proper", Draw("runs whose stated policy is proper", "Share of runs", Measure.Gap, gaps =>
                Alone(ShareOf(gaps, double.IsFinite)))),
            ("optimism", Draw("stated Q values above Q*", "Share of values", Measure.ShareAboveOptimal, shares =>
                Alone(shares.DefaultIfEmpty(double.NaN).Average()))),
            ("excess",
                Draw("median and quartiles of the excess", "Largest Q - Q*", Measure.MostAboveOptimal, Quartiles)),
        ];
        return all.Where(figure => figure.Chart.Series.Count > 0)
            .Select(figure => figure.Name == "gap" ? (figure.Name, WithRoomForSmallGaps(figure.Chart)) : figure);
    }

    /// <summary>Gaps fall by orders of magnitude, which a linear axis presses flat.</summary>
    private static Chart WithRoomForSmallGaps(Chart chart)
    {
        var gaps = chart.Series.SelectMany(line => line.Y).Select(point => point.Mean)
            .Where(gap => gap is > 0 and < double.PositiveInfinity).DefaultIfEmpty().ToList();
        return gaps.Max() > WidestLinear * gaps.Min() ? chart with { LogY = true, LogFloor = gaps.Min() / 2 } : chart;
    }

    private static Estimate Alone(double value) => new(value, double.NaN, double.NaN);

    private static Estimate Quartiles(double[] sorted) =>
        new(Quantile(sorted, 0.5), Quantile(sorted, 0.25), Quantile(sorted, 0.75));
}
