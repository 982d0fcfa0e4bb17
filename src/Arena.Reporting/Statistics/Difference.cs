using MathNet.Numerics.Distributions;

namespace Arena.Reporting.Statistics;

/// <summary>A difference of two means with what a t test needs. One run gives NaN for its error.</summary>
internal readonly record struct Difference(Estimate Interval, double Error, double Freedom)
{
    public const double Level = 0.05;

    public double Mean => Interval.Mean;

    /// <summary>The two-sided p-value, which is 1 when there is nothing to test.</summary>
    public double P => double.IsNaN(Error) || Mean == 0 ? 1
        : Error == 0 ? 0
        : 2 * StudentT.CDF(0, 1, Freedom, -Math.Abs(Mean) / Error);

    public static Difference Paired(double[] differences)
    {
        var moments = Moments.Of(differences);
        return new(moments.Interval(double.NegativeInfinity), Math.Sqrt(moments.SquaredError), moments.Count - 1);
    }

    public static Difference Of(double mean, Noise noise) =>
        new(new(mean, mean - noise.Margin, mean + noise.Margin), Math.Sqrt(noise.Variance), noise.Freedom);

    /// <summary>Welch's test, for runs that share no randomness.</summary>
    public static Difference Unpaired(double[] first, double[] second)
    {
        var (a, b) = (Moments.Of(first), Moments.Of(second));
        var variance = a.SquaredError + b.SquaredError;
        var share = a.SquaredError / variance;
        var freedom = 1 / ((share * share / (a.Count - 1)) + ((1 - share) * (1 - share) / (b.Count - 1)));
        var (one, other) = (a.Interval(double.NegativeInfinity), b.Interval(double.NegativeInfinity));
        var mean = a.Mean - b.Mean;
        var below = double.Hypot(one.Mean - one.Low, other.High - other.Mean);
        var above = double.Hypot(one.High - one.Mean, other.Mean - other.Low);
        return new(new(mean, mean - below, mean + above), Math.Sqrt(variance), freedom);
    }

    /// <summary>Holm's step-down correction of a family of p-values.</summary>
    public static double[] Holm(double[] values)
    {
        var corrected = new double[values.Length];
        var (left, highest) = (values.Length, 0.0);
        foreach (var index in Enumerable.Range(0, values.Length).OrderBy(index => values[index]))
        {
            highest = Math.Max(highest, Math.Min(1, values[index] * left--));
            corrected[index] = highest;
        }

        return corrected;
    }
}
