using System.Runtime.InteropServices;

namespace Arena.Agents.Published;

/// <summary>
/// Kinf of a distribution of X on a few nonnegative points: its least Kullback-Leibler divergence from one whose mean
/// is at most theta. That is the maximum over l from 0 to 1 of E ln(1 + l (X / theta - 1)).
/// </summary>
internal sealed class Divergence
{
    /// <summary>An error in l changes the maximum by about its square, so this gives some eight digits.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>Newton's method needs about five steps. This only bounds a step's work.</summary>
    private const int MaxSteps = 50;

    /// <summary>At l = 1 the logarithm of a point at 0 is infinite, and rounding must not reach that.</summary>
    private const double MaxL = 1 - 1e-12;

    private readonly List<(double Point, double Probability)> points = [];

    public void Clear() => points.Clear();

    public void Add(double point, double probability) => points.Add((point, probability));

    /// <summary>Kinf for a threshold theta, which is infinite if no mean is that low.</summary>
    public double To(double theta)
    {
        if (theta <= 0)
        {
            return double.PositiveInfinity;
        }

        var l = Maximiser(theta);
        var divergence = 0.0;
        foreach (var (point, probability) in CollectionsMarshal.AsSpan(points))
        {
            divergence += probability * Math.Log(1 + (l * ((point / theta) - 1)));
        }

        return divergence;
    }

    /// <summary>
    /// Finds the first root of g, which is 1 - l times the derivative. As g is convex, Newton's method rises to that
    /// root from 0 and never passes it.
    /// </summary>
    private double Maximiser(double theta)
    {
        var l = 0.0;
        for (var count = 0; count < MaxSteps; count++)
        {
            var g = 0.0;
            var descent = 0.0;
            foreach (var (point, probability) in CollectionsMarshal.AsSpan(points))
            {
                var excess = (point / theta) - 1;
                var shrink = 1 / (1 + (l * excess));
                g += probability * excess * shrink * (1 - l);
                descent += probability * excess * (1 + excess) * shrink * shrink;
            }

            var step = g > 0 ? g / descent : 0;
            l = Math.Min(l + step, MaxL);
            if (step <= Tolerance * l || l == MaxL)
            {
                break;
            }
        }

        return l;
    }
}
