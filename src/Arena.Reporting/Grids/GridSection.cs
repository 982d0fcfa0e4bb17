using Arena.Reporting.Figures;
using Arena.Reporting.Page;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Grids;

/// <summary>Writes the part of the page that shows regret against each option of a grid.</summary>
internal sealed class GridSection(Html page, FigureFolder figures)
{
    /// <summary>Only this many figures are drawn, which bounds the page and the folder.</summary>
    private const int MaxFigures = 60;

    /// <summary>Values whose ends differ by this factor get a logarithmic axis.</summary>
    private const double Decade = 10;

    /// <summary>Two numbers that are closer than this share of their axis could not be told apart on it.</summary>
    private const double MinSpacing = 0.03;

    /// <summary>With more values than this, a row for each would be too long, so numbers always get an axis.</summary>
    private const int MaxRows = 12;

    public void Add(Summary summary)
    {
        var sweeps = Sweeps.Of(summary).ToList();
        if (sweeps.Count == 0)
        {
            return;
        }

        page.Element("h2", "Settings");
        page.Note("Each figure varies one option of a grid. The best of many settings owes some of its lead to luck, "
            + "so play it again with another seed before you quote it.");
        foreach (var (index, subject) in sweeps.Take(MaxFigures).GroupBy(sweep => sweep.Subject).Index())
        {
            page.BeginFold(subject.Key, isOpen: index < Report.Few);
            foreach (var sweep in subject)
            {
                AddFigure(sweep);
                AddNotes(sweep);
            }

            page.Markup("</details>");
        }

        if (sweeps.Count > MaxFigures)
        {
            page.Note($"{Format.Count(sweeps.Count - MaxFigures)} more are left out; --json has their numbers.");
        }
    }

    private static bool SpansDecades(IReadOnlyList<double> values) =>
        values.Min() > 0 && values.Max() >= Decade * values.Min();

    /// <summary>A linear axis starts at zero, so 0.99 and 1 would fall together, as would 0 and 0.001.</summary>
    private static bool FitsAnAxis(double[] rising)
    {
        var length = Math.Max(rising[^1], 0) - Math.Min(rising[0], 0);
        return SpansDecades(rising)
            || rising.Length > MaxRows
            || rising.Zip(rising.Skip(1)).All(pair => pair.Second - pair.First >= MinSpacing * length);
    }

    private static Chart ChartOf(Sweep sweep, double[] places)
    {
        var measure = sweep.IsRankedByRegret ? "regret" : "cost";
        var label = sweep.IsRankedByRegret && sweep.IsAveraged ? "Geometric mean regret" : $"Mean {measure}";
        var lines = sweep.Lines.Select((line, index) =>
            new Series(line.Legend, Style.Of(index), places, [.. line.Points.Select(point => point.Paid)]));
        var means = sweep.Points.Select(point => point.Paid.Mean).ToList();
        var isWide = SpansDecades(means) && !sweep.Points.Any(point => point.Pairings.All(one => one.PaysNothing));
        return new($"{sweep.Subject}: {measure} against {sweep.Option}", sweep.Option, label, [.. lines])
        {
            LogX = SpansDecades(places),
            LogY = isWide,
            LogFloor = isWide ? means.Min() / 2 : 0,
        };
    }

    private void AddFigure(Sweep sweep)
    {
        var name = $"grid {sweep.Option} {sweep.Subject}";
        if (sweep.Numbers is { } numbers && FitsAnAxis(numbers))
        {
            page.Chart(figures.Save(name, ChartOf(sweep, numbers)));
            return;
        }

        double[] rows = [.. Enumerable.Range(0, sweep.Values.Length).Select(row => (double)row)];
        var drawing = ChoicePlot.Draw(figures.Style.Applied(ChartOf(sweep, rows)), sweep.Values);
        var stem = figures.Add(name, drawing);
        page.Markup($"<div class=\"maps\" style=\"display: block; max-width: 28rem\">{Svg.Of(drawing)}</div>");
        page.Link($"{FigureFolder.Name}/{stem}.svg", "SVG");
        page.Link($"{FigureFolder.Name}/{stem}.pdf", "PDF");
    }

    private void AddNotes(Sweep sweep)
    {
        page.Note(sweep.IsAveraged
            ? "Each point averages several environments. Its 95% interval is for new runs and instances."
            : "Each point is a mean with its 95% interval.");
        var failed = (
            from line in sweep.Lines
            from pair in line.Points.Zip(sweep.Values)
            where pair.First.Pairings.Any(pairing => pairing.Failed > 0)
            group pair.Second by line.Name into values
            select $"{values.Key} at {sweep.Option} = {string.Join(", ", values)}").ToList();
        if (failed.Count > 0)
        {
            page.Note($"Runs failed, so a point may be too low or missing: {string.Join("; ", failed)}.");
        }

        if (sweep.IsRankedByRegret && sweep.IsOverSize)
        {
            AddExponents(sweep);
        }
    }

    private void AddExponents(Sweep sweep)
    {
        static string Interval(Estimate exponent) =>
            double.IsNaN(exponent.Low) ? "" : $" ({Format.Fixed(exponent.Low)} to {Format.Fixed(exponent.High)})";
        page.Note($"The fitted exponent b of regret = c × {sweep.Option}^b follows. Its 95% interval covers the noise "
            + "of the points, and not how well a power fits them.");
        foreach (var line in sweep.Lines)
        {
            page.Note(sweep.ExponentOf(line) is { } exponent
                ? $"{line.Name}: b = {Format.Fixed(exponent.Mean)}{Interval(exponent)}"
                : $"{line.Name}: no exponent, as a point is missing, zero or failed");
        }
    }
}
