using Arena.Reporting.Statistics;
using Arena.Results;

namespace Arena.Reporting.Figures;

/// <summary>A policy as an arrow in each cell of a grid.</summary>
internal static class PolicyMap
{
    private const double Margin = 8;
    private const double Top = 26;
    private const double Side = 300;

    /// <summary>With more rows or columns than this, an arrow would be too small to read.</summary>
    private const int MaxCellsAcross = 40;

    private static readonly Style Right = new("#0072b2", "");
    private static readonly Style Wrong = new("#b33c00", "");

    /// <summary>By the share of runs that choose wrongly in a cell, in thirds.</summary>
    private static readonly string[] Shades = ["#fff0d9", "#fdd49e", "#fdae6b"];

    public static bool Fits(EnvironmentFacts facts) =>
        facts is { Optimal.Moves.Length: > 0, Map: [var row, ..] }
        && Math.Max(facts.Map.Count, row.Length) <= MaxCellsAcross;

    /// <summary>A state from which the goal cannot be reached has no optimal action, and so no arrow.</summary>
    public static Drawing OfOptimalPolicy(EnvironmentFacts facts, LateTally tally) => Draw(
        "An optimal policy",
        facts,
        from pairs in tally.States
        let best = tally.BestBeside(pairs.First())
        where pairs.Contains(best) && tally.Gap(best) == 0
        select new Arrow(best, IsWrong: false, WrongShare: 0));

    /// <summary>In each state, the action that was the usual one in the most runs.</summary>
    public static Drawing OfAgent(string title, EnvironmentFacts facts, LateTally tally) => Draw(
        title,
        facts,
        from pairs in tally.States
        let usual = pairs.MaxBy(tally.Share)
        where tally.Share(usual) > 0
        select new Arrow(usual, tally.Gap(usual) > 0, pairs.Where(pair => tally.Gap(pair) > 0).Sum(tally.Share)));

    private static Drawing Draw(string title, EnvironmentFacts facts, IEnumerable<Arrow> arrows)
    {
        var rows = facts.Map.Count;
        var columns = facts.Map[0].Length;
        var size = Side / Math.Max(rows, columns);
        var colours = facts.Map.Select(marks => marks.Select(HeatMap.GroundColour).ToArray()).ToArray();
        var strokes = new List<Shape>();
        foreach (var arrow in arrows.Where(arrow => facts.Pairs[arrow.Pair].Cell >= 0))
        {
            var (row, column) = Math.DivRem(facts.Pairs[arrow.Pair].Cell, columns);
            if (arrow.WrongShare > 0)
            {
                colours[row][column] = Shades[Math.Min(Shades.Length - 1, (int)(arrow.WrongShare * Shades.Length))];
            }

            var centre = (Margin + ((column + 0.5) * size), Top + ((row + 0.5) * size));
            var outline = Outline(facts.Optimal!.Moves[arrow.Pair], centre, size);
            var width = Math.Round(size * (arrow.IsWrong ? 0.09 : 0.045), 2);
            strokes.Add(new Stroke(outline, arrow.IsWrong ? Wrong : Right, width));
        }

        List<Shape> shapes =
            [new Label(Margin, 17, title, 12, 0), Fill.Box(Margin, Top, columns * size, rows * size, "#f5f5f5")];
        for (var row = 0; row < rows; row++)
        {
            var y = Top + (row * size);
            shapes.AddRange(HeatMap.Boxes(colours[row], Margin, y, size));

            // A letter stands in the corner of its cell, clear of the arrow.
            shapes.AddRange(
                from cell in facts.Map[row].Index()
                where cell.Item is 'S' or 'G' or 'C'
                select new Label(Margin + ((cell.Index + 0.04) * size), y + (0.3 * size), $"{cell.Item}", size / 3, 0));
        }

        var key = Top + (rows * size) + 14;
        shapes.Add(new Label(Margin, key, "Thin blue: no regret. Thick red: has regret.", 10, 0));
        return new(title, Side + (2 * Margin), key + Margin, [.. shapes, .. strokes]);
    }

    /// <summary>One line through the shaft and both barbs, or a diamond for an action that goes nowhere.</summary>
    private static (double X, double Y)[] Outline(char move, (double X, double Y) centre, double size)
    {
        var (row, column) = Math.DivRem(move - '0', 3);
        var angle = Math.Atan2(row - 1, column - 1);
        (double Along, double Across)[] points = row == 1 && column == 1
            ? [(0.15, 0), (0, 0.15), (-0.15, 0), (0, -0.15), (0.15, 0)]
            : [(-0.3, 0), (0.3, 0), (0.1, 0.16), (0.3, 0), (0.1, -0.16)];
        return Array.ConvertAll(points, point => (
            Math.Round(centre.X + (size * ((point.Along * Math.Cos(angle)) - (point.Across * Math.Sin(angle)))), 1),
            Math.Round(centre.Y + (size * ((point.Along * Math.Sin(angle)) + (point.Across * Math.Cos(angle)))), 1)));
    }

    private sealed record Arrow(int Pair, bool IsWrong, double WrongShare);
}
