namespace Arena.Tools.Tuning;

/// <summary>
/// Points in the unit cube that are evenly spaced along every axis, and whose axes are matched so that no two move
/// together.
/// </summary>
internal static class LatinHypercube
{
    /// <summary>Each axis takes the best of this many shuffles. More barely lower the correlation.</summary>
    private const int Shuffles = 200;

    public static double[][] Draw(int count, int dimensions, RandomSource random)
    {
        // An odd number of evenly spaced points would try the cube's centre, which an earlier round has tried.
        var shift = count % 2 == 0 ? 0.5 : 0.25;
        double[] levels = [.. Enumerable.Range(0, count).Select(k => (k + shift) / count)];
        List<double[]> axes = [levels];
        while (axes.Count < dimensions)
        {
            var shuffles = Enumerable.Range(0, Shuffles)
                .Select(_ => levels.OrderBy(_ => random.NextDouble()).ToArray());
            axes.Add(shuffles.MinBy(shuffle => axes.Max(axis => Math.Abs(Covariance(axis, shuffle))))!);
        }

        return [.. Enumerable.Range(0, count).Select(k => axes.Select(axis => axis[k]).ToArray())];
    }

    private static double Covariance(double[] first, double[] second) =>
        first.Zip(second, (x, y) => x * y).Average() - (first.Average() * second.Average());
}
