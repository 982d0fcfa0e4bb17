namespace Arena.Reporting.Figures;

/// <summary>A line chart, which both the page and the figure files draw.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Whether it shows regret or cost against time, so that the user may set its axes.</summary>
    public bool IsCumulative => YLabel.StartsWith("Cumulative", StringComparison.Ordinal);

    public AxisRange RangeX { get; init; }

    public AxisRange RangeY { get; init; }

    /// <summary>Whether a linear y axis spans only the values, and need not include zero.</summary>
    public bool IsZoomed { get; init; }

    /// <summary>A logarithmic y axis need not reach below this.</summary>
    public double LogFloor { get; init; }

    /// <summary>The chart with about this many of its points, the first and the last among them.</summary>
    public Chart Thinned(int points)
    {
        var count = Series[0].X.Length;
        var step = Math.Max(1, count / points);
        T[] Thin<T>(T[] values) => [.. values.Where((_, i) => i % step == 0 || i == count - 1)];
        return this with { Series = [.. Series.Select(line => line with { X = Thin(line.X), Y = Thin(line.Y) })] };
    }
}

/// <summary>A line with a band; NaN leaves a gap in either.</summary>
internal sealed record Series(string Name, Style Style, double[] X, Estimate[] Y)
{
    /// <summary>Whether it is of one of the user's own learners, and so is drawn twice as thick.</summary>
    public bool IsOwn { get; init; }
}

/// <summary>A colour as #rrggbb, and the lengths of dashes and gaps.</summary>
internal sealed record Style(string Colour, string Dash)
{
    // Okabe and Ito's seven colours, and four darker ones. Of 16 agents, two at most share a colour, and not its dash.
    private static readonly string[] Colours =
    [
        "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222",
        "#6a2ca0", "#8a8f00", "#a3123a", "#7a4a1e",
    ];

    private static readonly string[] Dashes = ["", "7 3", "2 2", "9 3 2 3", "4 5"];

    public static Style Reference { get; } = new("#777777", "2 3");

    public static Style Threshold { get; } = new("#222222", "10 4");

    public static Style Of(int index) => new(Colours[index % Colours.Length], Dashes[index % Dashes.Length]);
}
