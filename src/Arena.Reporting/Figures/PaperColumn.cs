using System.Globalization;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Figures;

/// <summary>Fits a drawing to one column of a paper, with all its text legible and inside it.</summary>
internal static class PaperColumn
{
    /// <summary>In points: 3.3 inches, about the column of a two-column paper.</summary>
    public const double Width = 240;

    /// <summary>In points. Smaller text is hard to read in print.</summary>
    public const double SmallestText = 7;

    /// <summary>The blank edge, in points.</summary>
    public const double Margin = 2;

    public static Drawing Fit(Drawing drawing)
    {
        var factor = Width / drawing.Width;
        var shapes = WithLegibleText([.. drawing.Shapes.Select(shape => Scaled(shape, factor))]);
        var height = drawing.Height * factor;
        while (shapes.OfType<Label>().FirstOrDefault(IsTooLong) is { } label)
        {
            var lines = label.Wrapped(Width - Margin - label.X);
            var added = lines[^1].Y - label.Y;
            var others = shapes.Where(shape => !ReferenceEquals(shape, label));
            shapes = [.. others.Select(shape => Top(shape) > label.Y ? Lowered(shape, added) : shape), .. lines];
            height += added;
        }

        return new(drawing.Title, Width, Math.Ceiling(height), shapes);
    }

    /// <summary>A fitted drawing with a note below it, if there is one.</summary>
    public static Drawing WithFootnote(Drawing fitted, string? note)
    {
        if (note is null)
        {
            return fitted;
        }

        var label = new Label(Margin, fitted.Height + SmallestText, note, SmallestText, 0);
        var lines = label.Wrapped(Width - (2 * Margin));
        return fitted with { Height = Math.Ceiling(lines[^1].Y + (2 * Margin)), Shapes = [.. fitted.Shapes, .. lines] };
    }

    /// <summary>The style with its dashes and gaps multiplied by a factor.</summary>
    public static Style Scaled(Style style, double factor)
    {
        var lengths = style.Dash.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(length => double.Parse(length, CultureInfo.InvariantCulture) * factor);
        return style with { Dash = string.Join(' ', lengths.Select(length => Format.Text(length, "0.##"))) };
    }

    private static Shape Scaled(Shape shape, double factor) =>
        Moved(shape, point => (point.X * factor, point.Y * factor)) switch
        {
            Stroke stroke => stroke with { Width = stroke.Width * factor, Style = Scaled(stroke.Style, factor) },
            Label label => label with { Size = Math.Round(label.Size * factor, 1, MidpointRounding.ToZero) },
            var fill => fill,
        };

    /// <summary>
    /// Enlarges small text. The letters in the cells of a large map may then collide. The rarer letter stays, so that
    /// the many cells of a cliff cannot hide the goal.
    /// </summary>
    private static List<Shape> WithLegibleText(List<Shape> shapes)
    {
        static bool IsSmall(Shape shape) => shape is Label { Size: < SmallestText };
        var rarestFirst = shapes.Where(IsSmall).Cast<Label>()
            .GroupBy(label => label.Text).OrderBy(same => same.Count()).SelectMany(same => same);
        List<Label> kept = [];
        foreach (var small in rarestFirst)
        {
            var lowered = small.Y + ((SmallestText - small.Size) * Label.CapitalHeight / 2);
            var label = small with { Size = SmallestText, Y = lowered };
            if (label.Text.Length > 1 || !kept.Exists(other => Collide(label, other)))
            {
                kept.Add(label);
            }
        }

        return [.. shapes.Where(shape => !IsSmall(shape)), .. kept];
    }

    private static bool Collide(Label letter, Label other) =>
        Math.Abs(letter.Y - other.Y) < SmallestText * Label.CapitalHeight
        && Math.Abs(letter.X - other.X) < Label.WidthOf(letter.Text + other.Text, SmallestText) / 2;

    private static bool IsTooLong(Label label) =>
        label is { Anchor: 0, Upward: false } && label.Wrapped(Width - Margin - label.X).Length > 1;

    private static double Top(Shape shape) => shape switch
    {
        Stroke stroke => stroke.Points.Select(point => point.Y).DefaultIfEmpty().Min(),
        Fill fill => fill.Points.Select(point => point.Y).DefaultIfEmpty().Min(),
        _ => ((Label)shape).Y,
    };

    private static Shape Lowered(Shape shape, double distance) => Moved(shape, point => (point.X, point.Y + distance));

    private static Shape Moved(Shape shape, Func<(double X, double Y), (double X, double Y)> move) => shape switch
    {
        Stroke stroke => stroke with { Points = [.. stroke.Points.Select(move)] },
        Fill fill => fill with { Points = [.. fill.Points.Select(move)] },
        Label label when move((label.X, label.Y)) is var (x, y) => label with { X = x, Y = y },
        _ => shape,
    };
}
