namespace Arena.Reporting.Figures;

/// <summary>Lays out a chart for one column, with its legend below so that it never covers a curve.</summary>
internal sealed class ChartLayout
{
    // Lengths are in points.
    private const double Margin = PaperColumn.Margin;
    private const double FullWidth = PaperColumn.Width - (2 * Margin);
    private const double PlotHeight = 130;
    private const double TitleSize = 8;
    private const double TextSize = PaperColumn.SmallestText;
    private const double LineHeight = TextSize * Label.Leading;
    private const double Gap = 3;
    private const double TickLength = 2.5;
    private const double CurveWidth = 1;

    /// <summary>The line in the legend: long enough to show the longest dash on both sides of a marker.</summary>
    private const double SampleLength = 24;

    /// <summary>Styles give their dashes for the page, whose lines are thicker by about the inverse of this.</summary>
    private const double DashScale = 0.6;

    /// <summary>Enough to follow a line through crossings, and few enough not to hide it.</summary>
    private const int MarkersPerLine = 4;

    private readonly List<Shape> shapes = [];
    private readonly Axis across;
    private readonly Axis up;
    private readonly double left;
    private readonly double right;
    private readonly double top;

    private ChartLayout(Chart chart)
    {
        var points = chart.Series.SelectMany(series => series.Y).ToArray();
        var lows = points.Where(_ => !chart.LogY).Select(point => point.Low);
        across = new(chart.Series.SelectMany(series => series.X), chart.LogX, headroom: 1, range: chart.RangeX);
        var values = points.Select(point => point.Mean).Concat(points.Select(point => point.High)).Concat(lows);
        var floored = values.Select(value => chart.LogY && value > 0 ? Math.Max(value, chart.LogFloor) : value);
        up = new(floored, chart.LogY, headroom: 1.05, chart.IsZoomed, chart.RangeY);

        var title = chart.Title.Length == 0
            ? []
            : new Label(Margin, Margin + TitleSize, chart.Title, TitleSize, 0).Wrapped(FullWidth);
        top = title is [.., var last] ? last.Y + LineHeight : Margin + Gap;
        var yLabel = new Label(Margin + TextSize, top + (PlotHeight / 2), chart.YLabel, TextSize, 0.5);
        var yLines = Shortened((yLabel with { Upward = true }).Wrapped(PlotHeight));
        left = yLines[^1].X + Gap + WidestTick(up) + (2 * Gap);
        right = PaperColumn.Width - Margin - Math.Max(Gap, WidestTick(across) / 2);
        shapes.AddRange([.. title, .. yLines]);
    }

    private double Bottom => top + PlotHeight;

    public static Drawing Draw(Chart chart)
    {
        var layout = new ChartLayout(chart);
        layout.DrawAxes();
        var lastBaseline = layout.DrawXLabel(chart.XLabel);
        layout.DrawSeries(chart.Series);
        layout.DrawMarkers(chart.Series);
        lastBaseline = layout.DrawLegend(chart.Series, lastBaseline + Gap);
        return new(chart.Title, PaperColumn.Width, lastBaseline + Gap + Margin, layout.shapes);
    }

    /// <summary>More than three lines beside the y axis would leave the curves no room.</summary>
    private static Label[] Shortened(Label[] lines) =>
        lines is [var first, var second, var third, _, ..] ? [first, second, third with { Text = "…" }] : lines;

    private static double WidestTick(Axis axis) =>
        axis.Ticks.Select(tick => Label.WidthOf(Axis.Text(tick), TextSize)).DefaultIfEmpty().Max();

    private static Stroke Curve((double X, double Y)[] points, Series series) =>
        new(points, PaperColumn.Scaled(series.Style, DashScale), series.IsOwn ? 2 * CurveWidth : CurveWidth);

    /// <summary>The stretches of neighbouring points that have a value.</summary>
    private static IEnumerable<int[]> Stretches(Series series, Func<Estimate, double> value) =>
        Enumerable.Range(0, series.X.Length)
            .Where(i => double.IsFinite(value(series.Y[i])))
            .Select((index, order) => (index, Gaps: index - order))
            .GroupBy(point => point.Gaps, point => point.index)
            .Select(group => group.ToArray());

    private double X(double value) => left + (across.Share(value) * (right - left));

    private double Y(double value) => Bottom - (up.Share(value) * PlotHeight);

    private void DrawAxes()
    {
        var (grid, frame) = (new Style("#e4e4e4", ""), new Style("#555555", ""));
        foreach (var tick in up.Ticks)
        {
            var baseline = Y(tick) + (TextSize * Label.CapitalHeight / 2);
            shapes.Add(new Stroke([(left, Y(tick)), (right, Y(tick))], grid, 0.4));
            shapes.Add(new Label(left - Gap, baseline, Axis.Text(tick), TextSize, 1));
        }

        var room = WidestTick(across);
        var free = double.NegativeInfinity;
        foreach (var tick in across.Ticks)
        {
            shapes.Add(new Stroke([(X(tick), Bottom), (X(tick), Bottom + TickLength)], frame, 0.5));

            // All numbers get the room of the widest, so that those with no room are left out at even steps.
            if (X(tick) >= free)
            {
                shapes.Add(new Label(X(tick), Bottom + TickLength + LineHeight, Axis.Text(tick), TextSize, 0.5));
                free = X(tick) + room + Gap;
            }
        }

        shapes.Add(new Stroke([(left, top), (left, Bottom), (right, Bottom)], frame, 0.5));
    }

    /// <summary>Returns the baseline of the last line.</summary>
    private double DrawXLabel(string text)
    {
        var baseline = Bottom + TickLength + (2 * LineHeight) + 1;
        var lines = new Label((left + right) / 2, baseline, text, TextSize, 0.5).Wrapped(right - left);
        shapes.AddRange(lines);
        return lines[^1].Y;
    }

    private void DrawSeries(IReadOnlyList<Series> all)
    {
        var lines = new List<Shape>();
        foreach (var series in all)
        {
            (double X, double Y) At(int i, double value) => (X(series.X[i]), Y(value));
            foreach (var band in Stretches(series, point => point.High))
            {
                var upper = band.Select(i => At(i, series.Y[i].High));
                var lower = Enumerable.Reverse(band).Select(i => At(i, series.Y[i].Low));
                shapes.Add(new Fill([.. upper, .. lower], series.Style.Colour, true));
            }

            foreach (var line in Stretches(series, point => point.Mean))
            {
                var points = line.Select(i => At(i, series.Y[i].Mean)).ToArray();
                lines.Add(points is [var (x, y)]
                    ? Fill.Box(x - 1, y - 1, 2, 2, series.Style.Colour)
                    : Curve(points, series));
            }
        }

        shapes.AddRange(lines);
    }

    /// <summary>The markers of different lines are staggered, so that lines that coincide all show.</summary>
    private void DrawMarkers(IReadOnlyList<Series> all)
    {
        foreach (var (order, series) in all.Index())
        {
            var shown = Stretches(series, point => point.Mean).SelectMany(stretch => stretch).ToArray();
            var offset = (order + 0.5) / all.Count;
            var marked = Enumerable.Range(0, shown.Length > 0 ? MarkersPerLine : 0)
                .Select(step => (step + offset) / MarkersPerLine)
                .Select(share => shown.MinBy(i => Math.Abs(across.Share(series.X[i]) - share)));
            foreach (var i in marked.Distinct())
            {
                shapes.AddRange(Marker.At(X(series.X[i]), Y(series.Y[i].Mean), series.Style));
            }
        }
    }

    /// <summary>Draws as many columns as the longest name allows, and returns the baseline of the last line.</summary>
    private double DrawLegend(IReadOnlyList<Series> all, double baseline)
    {
        const double Indent = SampleLength + Gap;
        const double Between = 2 * Gap;
        var widest = Indent + all.Select(series => Label.WidthOf(series.Name, TextSize)).DefaultIfEmpty().Max();
        var columns = Math.Clamp((int)((FullWidth + Between) / (widest + Between)), 1, Math.Max(1, all.Count));
        var start = Margin + Math.Max(0, (FullWidth + Between - (columns * (widest + Between))) / 2);
        foreach (var row in all.Chunk(columns))
        {
            var y = baseline + LineHeight;
            var middle = y - (TextSize * Label.CapitalHeight / 2);
            foreach (var (column, series) in row.Index())
            {
                var x = start + (column * (widest + Between));
                var name = new Label(x + Indent, y, series.Name, TextSize, 0).Wrapped(FullWidth - Indent);
                shapes.Add(Curve([(x, middle), (x + SampleLength, middle)], series));
                shapes.AddRange(Marker.At(x + (SampleLength / 2), middle, series.Style));
                shapes.AddRange(name);
                baseline = Math.Max(baseline, name[^1].Y);
            }
        }

        return baseline;
    }
}
