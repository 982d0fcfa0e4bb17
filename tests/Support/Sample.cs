namespace Arena.Testing;

internal static class Sample
{
    /// <summary>The mean of independent values, and its standard error.</summary>
    public static (double Mean, double Error) MeanAndError(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        var variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
        return (mean, Math.Sqrt(variance / values.Count));
    }
}
