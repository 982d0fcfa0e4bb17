using System.Buffers;

namespace Arena.Models.Files;

/// <summary>A grid in the format of the MovingAI benchmarks, https://movingai.com/benchmarks/formats.html.</summary>
/// <remarks>A cell is numbered y * width + x, from the top left.</remarks>
internal sealed class OctileMap
{
    private static readonly SearchValues<char> Letters = SearchValues.Create(".GSW@OTgswot");

    private readonly string cells;

    private OctileMap(string cells, int width)
    {
        this.cells = cells;
        Width = width;
    }

    private enum Terrain
    {
        Blocked,
        Land,
        Water,
    }

    public static IReadOnlyList<(string Name, int X, int Y)> Moves { get; } =
    [
        ("north", 0, -1), ("east", 1, 0), ("south", 0, 1), ("west", -1, 0),
        ("northeast", 1, -1), ("southeast", 1, 1), ("southwest", -1, 1), ("northwest", -1, -1),
    ];

    public int Width { get; }

    public int Height => cells.Length / Width;

    public int CellCount => cells.Length;

    public static OctileMap Read(string path, IWarnings warnings)
    {
        var lines = SourceLine.Read(path, warnings).ToList();
        var divider = lines.FindIndex(line => line.Text.Trim().Equals("map", StringComparison.OrdinalIgnoreCase));
        var (width, height, hasCorners) = Header(lines.Take(divider), path);
        var body = lines[(divider + 1)..];
        var promised = hasCorners ? 2 * height : height;
        if (body.Count != promised)
        {
            throw lines[divider].Fault($"the header promises {promised} rows, but {body.Count} follow.");
        }

        if (!hasCorners)
        {
            return new(string.Concat(body.Select(line => Row(line, width))), width);
        }

        // Rows of heights come first. The header counts corners, so the terrain's last row and column are padding.
        warnings.Warn($"{path}: the heights of the corners are ignored, so only terrain blocks a move.");
        return new(string.Concat(body[height..^1].Select(line => Row(line, width)[..^1])), width - 1);
    }

    public bool IsOpen(int cell) => TerrainAt(cell % Width, cell / Width) != Terrain.Blocked;

    public string NameOf(int cell) => $"{cell % Width},{cell / Width}";

    /// <summary>
    /// The cell that a move leads to, or -1. A move stays on land or on water, and so do both cells beside a diagonal.
    /// Every move can therefore be taken back.
    /// </summary>
    public int Target(int cell, int move)
    {
        var (y, x) = Math.DivRem(cell, Width);
        var (_, across, down) = Moves[move];
        var terrain = TerrainAt(x, y);
        var isClear = TerrainAt(x + across, y + down) == terrain
            && TerrainAt(x + across, y) == terrain
            && TerrainAt(x, y + down) == terrain;
        return isClear ? cell + (down * Width) + across : -1;
    }

    private static (int Width, int Height, bool HasCorners) Header(IEnumerable<SourceLine> header, string path)
    {
        var width = 0;
        var height = 0;
        var hasCorners = false;
        foreach (var line in header)
        {
            switch (Array.ConvertAll(line.Words(), word => word.ToUpperInvariant()))
            {
                case ["TYPE", var type and ("OCTILE" or "OCTILE-CORNER")]:
                    hasCorners = type != "OCTILE";
                    break;
                case ["WIDTH", var value]:
                    width = line.Index(value, "the width", ModelLimits.MostStates);
                    break;
                case ["HEIGHT", var value]:
                    height = line.Index(value, "the height", ModelLimits.MostStates);
                    break;
                default:
                    throw line.Fault(
                        $"found \"{line.Text.Trim()}\", but expected \"type octile\", \"height N\" or \"width N\".");
            }
        }

        var least = hasCorners ? 2 : 1;
        return width >= least && height >= least ? (width, height, hasCorners) : throw new InputException(
            $"{path}: a MovingAI map starts with the lines \"type octile\", \"height N\", \"width N\" and \"map\", "
            + $"where each N is at least {least}.");
    }

    private static string Row(SourceLine line, int width)
    {
        var row = line.Text.Trim();
        if (row.AsSpan().IndexOfAnyExcept(Letters) is >= 0 and var column)
        {
            throw line.Fault($"column {column + 1} is \"{row[column]}\", but a cell is a dot, G, S, W, @, O or T.");
        }

        return row.Length == width
            ? row.ToUpperInvariant()
            : throw line.Fault($"the row has {row.Length} cells, but the width is {width}.");
    }

    private Terrain TerrainAt(int x, int y) => (uint)x >= Width || y < 0 || (y * Width) + x >= cells.Length
        ? Terrain.Blocked
        : cells[(y * Width) + x] switch
        {
            '.' or 'G' or 'S' => Terrain.Land,
            'W' => Terrain.Water,
            _ => Terrain.Blocked,
        };
}
