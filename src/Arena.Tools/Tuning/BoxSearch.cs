namespace Arena.Tools.Tuning;

/// <summary>
/// Minimises over the unit cube in three rounds. Half the budget covers the cube evenly. Each later round spends a
/// quarter on a smaller box about the best point so far.
/// </summary>
internal static class BoxSearch
{
    public const int MinBudget = 4;

    /// <summary>Calls <paramref name="score"/> for each round, with <paramref name="budget"/> points in all.</summary>
    public static void Run(int dimensions, int budget, Func<double[][], double[]> score)
    {
        var best = Enumerable.Repeat(0.5, dimensions).ToArray();
        var least = double.PositiveInfinity;
        var random = new RandomSource(1);
        var side = 1.0;
        foreach (var count in (int[])[budget - (budget / 4 * 2), budget / 4, budget / 4])
        {
            var corner = Array.ConvertAll(best, centre => Math.Clamp(centre - (side / 2), 0, 1 - side));
            var points = Array.ConvertAll(
                LatinHypercube.Draw(count, dimensions, random),
                point => corner.Zip(point, (low, share) => low + (side * share)).ToArray());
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
        }
    }
}
