namespace Arena.Reporting.Figures;

/// <summary>A figure as shapes on white, in points from the top left corner.</summary>
internal sealed record Drawing(string Title, double Width, double Height, IReadOnlyList<Shape> Shapes);

internal abstract record Shape;

internal sealed record Stroke((double X, double Y)[] Points, Style Style, double Width) : Shape;

/// <summary>A polygon, either opaque or faint enough for bands to overlap.</summary>
internal sealed record Fill((double X, double Y)[] Points, string Colour, bool Faint) : Shape
{
    public const double FaintOpacity = 0.16;

    public static Fill Box(double x, double y, double width, double height, string colour) =>
        new([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], colour, false);
}

/// <summary>Text whose anchor is 0 at its start, 0.5 in its middle and 1 at its end.</summary>
internal sealed record Label(double X, double Y, string Text, double Size, double Anchor) : Shape
{
    public bool Upward { get; init; }

    /// <summary>An estimate for Helvetica, exact for digits.</summary>
    public static double WidthOf(string text, double size) => size * text.Sum(letter => letter switch
    {
        ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 't' or 'f' or 'r' or '-' or '(' or ')' => 0.29,
        'm' or 'w' or (>= 'A' and <= 'Z') => 0.76,
        > '\u00ff' => 1,
        _ => 0.556,
    });
}
