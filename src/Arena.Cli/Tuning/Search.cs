namespace Arena.Cli.Tuning;

/// <summary>
/// Minimises over the unit cube in three rounds. Half the budget covers the cube evenly. Each later round spends a
/// quarter on a smaller box about the best point so far.
/// </summary>
internal static class Search
{
    public const int LeastBudget = 4;

    /// <summary>Calls <paramref name="score"/> for each round, with <paramref name="budget"/> points in all.</summary>
    public static void Run(int dimensions, int budget, Func<double[][], double[]> score)
    {
        var best = Enumerable.Repeat(0.5, dimensions).ToArray();
        var least = double.PositiveInfinity;
        var used = 0;
        var side = 1.0;
        foreach (var count in (int[])[budget - (budget / 4 * 2), budget / 4, budget / 4])
        {
            var corner = Array.ConvertAll(best, centre => Math.Clamp(centre - (side / 2), 0, 1 - side));

            // An odd number of evenly spaced points would try the box's centre again.
            var shift = count % 2 == 0 ? 0.5 : 0.25;
            double[][] points =
            [
                .. Enumerable.Range(0, count).Select(k => corner
                    .Select((low, axis) => low + (side * (axis == 0 ? (k + shift) / count : Scatter(used + k, axis))))
                    .ToArray()),
            ];
            foreach (var (point, value) in points.Zip(score(points)))
            {
                if (value < least)
                {
                    best = point;
                    least = value;
                }
            }

            // The next box spans the best point's neighbours.
            side *= Math.Min(0.5, 2 / Math.Pow(count, 1.0 / dimensions));
            used += count;
        }
    }

    /// <summary>
    /// A Kronecker sequence. Each axis steps by another metallic ratio, so that points never line up.
    /// </summary>
    private static double Scatter(int index, int axis) =>
        (0.5 + (index * (axis + Math.Sqrt((axis * axis) + 4)) / 2)) % 1;
}
