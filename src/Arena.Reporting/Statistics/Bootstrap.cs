namespace Arena.Reporting.Statistics;

/// <summary>Seeded resampling, so that a report is the same each time that it is built.</summary>
internal static class Bootstrap
{
    public const int Resamples = 2000;

    /// <summary>Beyond this many runs, resampling is slow and the means are close to normal.</summary>
    public const int MostRuns = 2000;

    /// <summary>The mean of each resample. Equal seeds and lengths pick the same runs, which pairs them.</summary>
    public static double[] Means(double[] values, ulong seed)
    {
        var (random, means) = (new RandomSource(seed), new double[Resamples]);
        var moments = Moments.Of(values);
        for (var i = 0; i < Resamples; i++)
        {
            means[i] = values.Length > MostRuns
                ? moments.Mean + (Math.Sqrt(moments.SquaredError) * random.NextGaussian())
                : MeanOfResample(values, random);
        }

        return means;
    }

    /// <summary>The percentile interval of the mean.</summary>
    public static Estimate Mean(double[] values) => values.Length < 2
        ? Moments.Of(values).Interval(double.NegativeInfinity)
        : Around(Moments.Of(values).Mean, Means(values, 1));

    public static Estimate Around(double estimate, double[] resampled)
    {
        var sorted = Sorted.Copy(resampled);
        var (low, high) = (Sorted.Quantile(sorted, 0.025), Sorted.Quantile(sorted, 0.975));

        // Resamples of a ratio to the best are biased, and can all lie on one side of the estimate.
        return new(estimate, Math.Min(estimate, low), Math.Max(estimate, high));
    }

    private static double MeanOfResample(double[] values, RandomSource random)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[(int)(random.NextDouble() * values.Length)];
        }

        return sum / values.Length;
    }
}
