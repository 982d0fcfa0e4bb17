using System.Text;

namespace Arena.Reporting.Figures;

/// <summary>The folder of figures. It lists what it wrote, so that a later report removes only those files.</summary>
internal sealed class FigureFolder
{
    public const string Name = "figures";

    private const int LongestName = 100;

    private readonly string _folder;
    private readonly string _list;
    private readonly HashSet<string> _stems = [];

    public FigureFolder(string parent)
    {
        _folder = Directory.CreateDirectory(Path.Combine(parent, Name)).FullName;
        _list = Path.Combine(_folder, ".generated");
        foreach (var name in File.Exists(_list) ? File.ReadAllLines(_list) : [])
        {
            if (Path.Combine(_folder, Path.GetFileName(name)) is var stale && File.Exists(stale))
            {
                File.Delete(stale);
            }
        }

        File.WriteAllText(_list, "");
    }

    /// <summary>Writes the SVG and the PDF, and returns their name without its extension.</summary>
    public string Add(string name, Drawing drawing)
    {
        var letters = name.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ');
        var plain = string.Join(
            '-', string.Concat(letters.Take(LongestName)).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var stem = plain;
        for (var copy = 2; !_stems.Add(stem); copy++)
        {
            stem = FormattableString.Invariant($"{plain}_{copy}");
        }

        Add($"{stem}.svg", Svg.Of(drawing));
        Add($"{stem}.pdf", Pdf.Of(drawing));
        return stem;
    }

    public void Add(string fileName, string text) => Add(fileName, Encoding.UTF8.GetBytes(text));

    private void Add(string fileName, byte[] bytes)
    {
        File.AppendAllText(_list, fileName + "\n");
        File.WriteAllBytes(Path.Combine(_folder, fileName), bytes);
    }
}
