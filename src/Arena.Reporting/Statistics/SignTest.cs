using MathNet.Numerics.Distributions;

namespace Arena.Reporting.Statistics;

/// <summary>
/// Counts the matched runs in which one agent paid less than another. Unlike a test of means, it assumes nothing about
/// rare costly runs, and so says something after a few.
/// </summary>
internal readonly record struct SignTest(int Less, int More, int Runs)
{
    /// <summary>The solver certifies values to this share of themselves, so closer regrets are equal.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The same runs, counted for the other agent.</summary>
    public SignTest Reversed => new(More, Less, Runs);

    /// <summary>The two-sided p-value for "it pays less in most runs". An equal run counts against that.</summary>
    public double P => 2 * Less > Runs ? Math.Min(1, 2 * Binomial.CDF(0.5, Runs, Runs - Less)) : 1;

    public static bool AreEqual(double one, double other) =>
        Math.Abs(one - other) <= Tolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    public static SignTest Of(IEnumerable<(double Own, double Other)> runs)
    {
        var signs = runs.Select(run => AreEqual(run.Own, run.Other) ? 0 : run.Own.CompareTo(run.Other)).ToList();
        return new(signs.Count(sign => sign < 0), signs.Count(sign => sign > 0), signs.Count);
    }

    /// <summary>Whether it pays less in a typical run, with Bonferroni's correction for its number of rivals.</summary>
    public bool IsEstablished(int rivals) => P * rivals < Difference.Level;
}
