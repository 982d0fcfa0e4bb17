using System.Buffers;
using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>A racetrack in mdp-lib's format: the width, the height, then a map.</summary>
/// <param name="Rows">The map inside a border of walls, top first.</param>
internal sealed record MdpLibTrack(IReadOnlyList<string> Rows)
{
    public const char Wall = 'X';
    public const char Start = 'S';
    public const char Goal = 'G';
    public const char ErrorProne = 'o';
    public const char Pothole = 'P';

    private static readonly SearchValues<char> Symbols = SearchValues.Create("XSGoP ");

    public int Width => Rows[0].Length;

    /// <summary>As in mdp-lib, y counts upwards, and the border is at 0. Beyond it is a null character.</summary>
    public char this[int x, int y] => (uint)x < Width && (uint)y < Rows.Count ? Rows[Rows.Count - 1 - y][x] : '\0';

    /// <summary>Whether a track is in this format. One of ZMDP's starts with no number, and has an @ or s.</summary>
    public static bool Holds(string text, string path) => text.AsSpan().TrimStart() is [>= '0' and <= '9', ..]
        || (Gzip.FormatOf(path) == ".TRACK" && !text.AsSpan().ContainsAny("@s"));

    public static MdpLibTrack Parse(string text, string path, IWarnings warnings)
    {
        if (SourceLine.Split(text, path).Take(2).ToArray() is not [var first, var second])
        {
            throw new InputException($"{path}: a track starts with its width and its height, each on a line.");
        }

        var width = first.Index(first.Text, "the width", ModelLimits.MostStates);
        var height = second.Index(second.Text, "the height", ModelLimits.MostStates);
        if ((long)width * height > ModelLimits.MostStates)
        {
            throw second.Fault($"the map passes the limit of {ModelLimits.MostStates} cells.");
        }

        // A row of spaces is road, so blank lines count.
        var lines = text.TrimEnd('\n').Split('\n').Select((row, index) => new SourceLine(path, index + 1, row))
            .Skip(second.Number).ToList();
        var count = Math.Max(lines.FindLastIndex(line => line.Words().Length > 0) + 1, Math.Min(lines.Count, height));
        if (count != height)
        {
            throw second.Fault($"the header promises {height} rows, but {count} follow.");
        }

        var border = new string(Wall, width + 2);
        string[] rows = [border, .. lines[..height].Select(line => $"{Wall}{Row(line, width)}{Wall}"), border];
        WarnOfUnmarkedWalls(lines[..height], width, warnings);
        return !rows.Any(row => row.Contains(Start)) ? throw new InputException($"{path}: the map has no start, S.")
            : !rows.Any(row => row.Contains(Goal)) ? throw new InputException($"{path}: the map has no goal, G.")
            : new(rows);
    }

    private static string Row(SourceLine line, int width) => line.Text.TrimEnd().TrimEnd(Wall).Length > width
        ? throw line.Fault($"the row has {line.Text.TrimEnd().Length} cells, but the width is {width}.")
        : string.Concat(line.Text.PadRight(width, Wall)[..width].Select(cell => Symbols.Contains(cell) ? cell : Wall));

    private static void WarnOfUnmarkedWalls(List<SourceLine> lines, int width, IWarnings warnings)
    {
        foreach (var line in lines)
        {
            var column = line.Text.PadRight(width, '\0').AsSpan(0, width).IndexOfAnyExcept(Symbols);
            if (column >= 0)
            {
                var found = column < line.Text.Length ? $"\"{line.Text[column]}\"" : "missing";
                warnings.Warn($"{line.Path}, line {line.Number}: column {column + 1} is {found}. As in mdp-lib, "
                    + "every cell but S, G, o, P and a space is a wall.");
                return;
            }
        }
    }
}
