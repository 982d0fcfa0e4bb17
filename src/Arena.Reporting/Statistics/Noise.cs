using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Arena.Reporting.Statistics;

/// <summary>The sampling error of a weighted sum of independent means. It is NaN if one has a single value.</summary>
/// <param name="Variance">The variance of the sum.</param>
/// <param name="Doubt">The sum of each part's squared variance over its degrees of freedom.</param>
internal readonly record struct Noise(double Variance, double Doubt)
{
    /// <summary>Beyond this many degrees of freedom, Student's 95% point changes by about a thousandth.</summary>
    private const double MaxFreedom = 1000;

    /// <summary>By degrees of freedom to one decimal, as each takes a search for a root.</summary>
    private static readonly ConcurrentDictionary<double, double> CriticalValues = [];

    /// <summary>Half of Student's 95% interval, with Satterthwaite's degrees of freedom.</summary>
    public double Margin => Math.Sqrt(Variance)
        * CriticalValues.GetOrAdd(Math.Round(Freedom, 1), freedom => StudentT.InvCDF(0, 1, freedom, 0.975));

    public double Freedom => Doubt > 0 ? Math.Clamp(Variance * Variance / Doubt, 1, MaxFreedom) : MaxFreedom;

    public static Noise OfMean(ReadOnlySpan<double> values) => OfMean(Moments.Of(values));

    public static Noise OfMean(Moments sample) =>
        new(sample.SquaredError, sample.SquaredError * sample.SquaredError / (sample.Count - 1));

    public static Noise OfSum(IEnumerable<Noise> parts) => parts.Aggregate(
        default(Noise), (sum, part) => new(sum.Variance + part.Variance, sum.Doubt + part.Doubt));

    /// <summary>The noise of the average of these means.</summary>
    public static Noise OfAverage(IReadOnlyCollection<Noise> parts) => OfSum(parts).Times(1.0 / parts.Count);

    public Noise Times(double factor) => new(Variance * factor * factor, Doubt * Math.Pow(factor, 4));
}
