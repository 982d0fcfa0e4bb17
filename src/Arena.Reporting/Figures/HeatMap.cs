using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Reporting.Figures;

/// <summary>Where on a grid or a track an agent paid its regret.</summary>
internal static class HeatMap
{
    private const double Margin = 8;
    private const double Top = 26;
    private const double Side = 300;

    /// <summary>From little to much; the shades darken steadily, so that no hue need be told apart.</summary>
    private static readonly string[] Shades = ["#fff0d9", "#fdd49e", "#fdae6b", "#f47d3a", "#d9480f", "#992a04"];

    public static Drawing Draw(string title, EnvironmentFacts facts, double[] pairs, int runs)
    {
        var (rows, columns) = (facts.Map.Count, facts.Map[0].Length);
        var cells = new double[rows * columns];
        foreach (var (pair, regret) in facts.Pairs.Zip(pairs).Where(pair => pair.First.Cell >= 0))
        {
            cells[pair.Cell] += regret / runs;
        }

        var (size, most) = (Side / Math.Max(rows, columns), cells.Max());
        List<Shape> shapes =
            [new Label(Margin, 17, title, 12, 0), Fill.Box(Margin, Top, columns * size, rows * size, "#f5f5f5")];
        for (var row = 0; row < rows; row++)
        {
            var colours = facts.Map[row].Select((mark, i) => Colour(mark, cells[(row * columns) + i] / most)).ToArray();
            shapes.AddRange(DrawRow(facts.Map[row], colours, Top + (row * size), size));
        }

        var key = Top + (rows * size) + 10;
        shapes.AddRange(Shades.Select((shade, i) => Fill.Box(Margin + 10 + (i * 16), key, 16, 10, shade)));
        shapes.Add(new Label(Margin, key + 9, "0", 10, 0));
        var top = $"{Format.Number(most)} regret per run (square-root scale)";
        shapes.Add(new Label(Margin + 110, key + 9, top, 10, 0));
        return new(title, Side + (2 * Margin), key + 20, shapes);
    }

    /// <summary>The colour of a wall or a cliff; null for open ground.</summary>
    public static string? GroundColour(char mark) => mark switch
    {
        '#' => "#9aa3ad",
        'C' => "#cfe0ee",
        _ => null,
    };

    /// <summary>A row of cells. Neighbours of one colour share a box, which keeps large maps small.</summary>
    public static IEnumerable<Shape> Boxes(string?[] colours, double x, double y, double size)
    {
        for (int start = 0, end = 1; end <= colours.Length; end++)
        {
            if (end == colours.Length || colours[end] != colours[start])
            {
                if (colours[start] is { } colour)
                {
                    yield return Fill.Box(x + (start * size), y, (end - start) * size, size, colour);
                }

                start = end;
            }
        }
    }

    private static string? Colour(char mark, double share) => mark != '#' && share > 0
        ? Shades[Math.Min(Shades.Length - 1, (int)(Math.Sqrt(share) * Shades.Length))]
        : GroundColour(mark);

    private static IEnumerable<Shape> DrawRow(string marks, string?[] colours, double y, double size) =>
        Boxes(colours, Margin, y, size).Concat(
            from cell in marks.Index()
            where cell.Item is 'S' or 'G' or 'C'
            select new Label(Margin + ((cell.Index + 0.5) * size), y + (0.72 * size), $"{cell.Item}", 0.6 * size, 0.5));
}
