namespace Arena.Agents.Scout;

/// <summary>
/// The values that the probability of an outcome may take. Most are evenly spaced in the arcsine of the square root,
/// where n visits blur every probability alike. Towards 0 they become evenly spaced in the logarithm, since it matters
/// whether a long shot takes a hundred tries or a thousand.
/// </summary>
internal static class ProbabilityGrid
{
    public const int Count = EvenPoints + RarePoints;

    /// <summary>A likelihood below e to the minus this counts as 0, which spares most of the grid.</summary>
    public const double NegligibleLog = 16;

    /// <summary>Neighbours are then a standard error apart at about 400 visits.</summary>
    private const int EvenPoints = 64;

    /// <summary>They reach down to one in a million.</summary>
    private const int RarePoints = 14;

    /// <summary>
    /// Among the rare points, the angle falls by e over so many. The probability then halves with each.
    /// </summary>
    private const double Softness = 3;

    private const double Spacing = Math.PI / 2 / EvenPoints;

    /// <summary>The last point stands for a sure outcome. It is just below 1, to keep logarithms finite.</summary>
    private const double Sure = 1 - 1e-5;

    public static double[] P { get; } = Tabulate(point => Math.Min(At(point), Sure));

    public static double[] LogP { get; } = Tabulate(point => Math.Log(P[point]));

    /// <summary>ln(1 - p).</summary>
    public static double[] LogQ { get; } = Tabulate(point => Math.Log(1 - P[point]));

    /// <summary>
    /// The expected number of a pair's outcomes at each point, before anything is seen. Half of all pairs are taken to
    /// be sure. The others break their probability like a stick, at uniform places, which gives the density 1 / p.
    /// </summary>
    public static double[] Vague { get; } = Tabulate(point => point == Count - 1
        ? (1 + (1 - At(point - 0.5))) / 2
        : (At(point + 0.5) - At(point - 0.5)) / P[point] / 2);

    /// <summary>A point next to a probability.</summary>
    public static int Near(double probability) => Array.BinarySearch(P, probability) switch
    {
        < 0 and var above => Math.Min(~above, Count - 1),
        var found => found,
    };

    private static double At(double point)
    {
        var softPlus = Softness * Math.Log(1 + Math.Exp((point + 1 - RarePoints) / Softness));
        return Math.Pow(Math.Sin(softPlus * Spacing), 2);
    }

    private static double[] Tabulate(Func<int, double> value) => [.. Enumerable.Range(0, Count).Select(value)];
}
