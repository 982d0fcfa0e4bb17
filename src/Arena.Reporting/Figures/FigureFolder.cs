using System.Text;

namespace Arena.Reporting.Figures;

/// <summary>The folder of figures. It lists what it wrote, so that a later report removes only those files.</summary>
internal sealed class FigureFolder
{
    public const string Name = "figures";

    private const int LongestName = 100;

    /// <summary>The points of a thinned curve: still smooth at the width of the page.</summary>
    private const int ThinnedPoints = 40;

    private readonly string folder;
    private readonly string list;
    private readonly HashSet<string> stems = [];

    public FigureFolder(string parent)
    {
        folder = Directory.CreateDirectory(Path.Combine(parent, Name)).FullName;
        list = Path.Combine(folder, ".generated");
        foreach (var name in File.Exists(list) ? File.ReadAllLines(list) : [])
        {
            if (Path.Combine(folder, Path.GetFileName(name)) is var stale && File.Exists(stale))
            {
                File.Delete(stale);
            }
        }

        File.WriteAllText(list, "");
    }

    /// <summary>Whether the report has so many curves that each gets fewer points.</summary>
    public bool IsCrowded { get; init; }

    public FigureStyle Style { get; init; } = new();

    /// <summary>A line to set below every figure, or null.</summary>
    public string? Footnote { get; init; }

    /// <summary>Draws a chart into the folder, and returns it as drawn, with the name of its files.</summary>
    public (Chart Chart, string Stem) Save(string name, Chart chart)
    {
        var shown = Style.Applied(IsCrowded ? chart.Thinned(ThinnedPoints) : chart);
        return (shown, Add(name, ChartLayout.Draw(shown)));
    }

    /// <summary>Writes the SVG and the PDF one column wide, and returns their name without its extension.</summary>
    public string Add(string name, Drawing drawing)
    {
        var stem = StemFor(name);
        if (Style.HidesTitles)
        {
            var isTitle = (Shape shape) => shape is Label { Text: var text } && text == drawing.Title;
            drawing = drawing with { Shapes = [.. drawing.Shapes.Where(shape => !isTitle(shape))] };
        }

        var fitted = PaperColumn.WithFootnote(PaperColumn.Fit(drawing), Footnote);
        Add($"{stem}.svg", Svg.Of(fitted));
        Add($"{stem}.pdf", Pdf.Of(fitted));
        return stem;
    }

    /// <summary>A name for files that no earlier one has, of small letters, digits and hyphens.</summary>
    public string StemFor(string name)
    {
        var letters = name.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ');
        var plain = string.Join(
            '-', string.Concat(letters.Take(LongestName)).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var stem = plain;
        for (var copy = 2; !stems.Add(stem); copy++)
        {
            stem = FormattableString.Invariant($"{plain}_{copy}");
        }

        return stem;
    }

    public void Add(string fileName, string text) => Add(fileName, Encoding.UTF8.GetBytes(text));

    private void Add(string fileName, byte[] bytes)
    {
        File.AppendAllText(list, fileName + "\n");
        File.WriteAllBytes(Path.Combine(folder, fileName), bytes);
    }
}
