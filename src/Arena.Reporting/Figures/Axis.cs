using Arena.Reporting.Tables;

namespace Arena.Reporting.Figures;

/// <summary>A range of values with round ticks.</summary>
internal sealed class Axis
{
    private const int MaxDecades = 8;

    /// <summary>The ticks of a shorter span would all read alike.</summary>
    private const double MinZoomedSpan = 1e-3;

    private readonly bool isLog;
    private readonly double lowEnd;
    private readonly double highEnd;

    /// <summary>
    /// A linear axis includes zero, unless it is zoomed. A logarithmic one leaves out what is not positive.
    /// </summary>
    public Axis(IEnumerable<double> values, bool log, double headroom, bool isZoomed = false, AxisRange range = default)
    {
        var shown = values.Where(value => double.IsFinite(value) && (!log || value > 0)).DefaultIfEmpty(1).ToArray();
        isLog = log;
        if (log)
        {
            highEnd = Math.Log10(range.High ?? shown.Max() * headroom);
            var least =
                range.Low is { } low ? Math.Log10(low) : Math.Max(Math.Log10(shown.Min()), highEnd - MaxDecades);
            lowEnd = Math.Floor(least);
            highEnd = range.High > Math.Pow(10, least) ? highEnd : Math.Max(highEnd, lowEnd + 1);
            double[] multiples = highEnd - lowEnd < 3 ? [1, 2, 5] : [1];
            var ticks = Steps(1).SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)))
                .Where(tick => Math.Log10(tick) <= highEnd + 1e-9)
                .ToList();

            // The axis starts at the last tick that leaves no value out, and has at least two.
            bool IsAtOrBelowLeast(double tick) => Math.Log10(tick) <= least + 1e-9;
            Ticks = [.. ticks.Skip(Math.Min(ticks.Count - 2, ticks.FindLastIndex(IsAtOrBelowLeast)))];
            lowEnd = range.Low is null ? Math.Log10(Ticks[0]) : least;
            Ticks = Array.FindAll(Ticks, tick => !(tick < range.Low));
            return;
        }

        (lowEnd, highEnd) = (Math.Min(0, shown.Min()), Math.Max(0, shown.Max()));
        highEnd = highEnd - lowEnd < 1e-12 ? 1 : highEnd * headroom;
        if (isZoomed && shown.Max() - shown.Min() is var span && span >= MinZoomedSpan)
        {
            lowEnd = shown.Min() - (span * (headroom - 1));
            highEnd = shown.Max() + (span * (headroom - 1));
        }

        lowEnd = range.Low ?? lowEnd;
        highEnd = range.High ?? highEnd;
        highEnd = highEnd > lowEnd ? highEnd : lowEnd + 1;
        var rough = (highEnd - lowEnd) / 7;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        Ticks = [.. Steps(unit * (rough / unit) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 })];
    }

    public double[] Ticks { get; }

    public static string Text(double tick) =>
        Format.Text(tick, tick != 0 && Math.Abs(tick) is < 1e-3 or >= 1e7 ? "0.##e0" : "#,0.####");

    /// <summary>From 0 at the start of the axis to 1 at its end, where values beyond it stop.</summary>
    public double Share(double value) =>
        Math.Clamp(((isLog ? Math.Log10(Math.Max(value, 0)) : value) - lowEnd) / (highEnd - lowEnd), 0, 1);

    private IEnumerable<double> Steps(double step)
    {
        for (var multiple = (int)Math.Ceiling(lowEnd / step); multiple <= (highEnd / step) + 1e-9; multiple++)
        {
            yield return multiple * step;
        }
    }
}
