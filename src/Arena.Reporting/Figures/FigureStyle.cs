using Arena.Reporting.Ranking;

namespace Arena.Reporting.Figures;

/// <summary>How the user wants the figures. The axes are those of regret or cost against time.</summary>
internal sealed record FigureStyle
{
    public bool HidesTitles { get; init; }

    /// <summary>Null leaves it to the chart.</summary>
    public bool? LogX { get; init; }

    /// <inheritdoc cref="LogX"/>
    public bool? LogY { get; init; }

    public AxisRange RangeX { get; init; }

    public AxisRange RangeY { get; init; }

    public Chart Applied(Chart chart)
    {
        static Series Unmarked(Series line) => line with { Name = line.Name.Replace(Pairing.OwnMark, "") };
        chart = HidesTitles ? chart with { Title = "", Series = [.. chart.Series.Select(Unmarked)] } : chart;
        return !chart.IsCumulative ? chart : chart with
        {
            LogX = LogX ?? (chart.LogX && !(RangeX.Low <= 0)),
            LogY = LogY ?? (chart.LogY && !(RangeY.Low <= 0)),
            LogFloor = RangeY.Low is null ? chart.LogFloor : 0,
            RangeX = RangeX,
            RangeY = RangeY,
            Series = [.. chart.Series.Select(Clipped)],
        };
    }

    /// <summary>
    /// A point beyond an axis is left out, as drawing it at the edge would show a curve that levels off.
    /// </summary>
    private Series Clipped(Series line)
    {
        var gap = new Estimate(double.NaN, double.NaN, double.NaN);
        var inside = line.X.Zip(line.Y).Where(point => RangeX.Holds(point.First)).ToList();
        return line with
        {
            X = [.. inside.Select(point => point.First)],
            Y = [.. inside.Select(point => RangeY.Holds(point.Second.Mean) ? point.Second : gap)],
        };
    }
}

/// <summary>The ends of an axis. One that is null follows the data.</summary>
internal readonly record struct AxisRange(double? Low, double? High)
{
    public bool Holds(double value) => !(value < Low) && !(value > High);
}
