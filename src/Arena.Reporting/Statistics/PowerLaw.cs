using MathNet.Numerics.RootFinding;

namespace Arena.Reporting.Statistics;

/// <summary>
/// Fits mean(y) = c x^b to runs, by the gamma quasi-likelihood with a logarithmic link: Wedderburn (1974),
/// https://doi.org/10.1093/biomet/61.3.439. Unlike a line through the logarithms of the runs, it fits their mean, and a
/// run may be 0. The interval is from the sandwich estimate of the variance.
/// </summary>
internal static class PowerLaw
{
    /// <summary>The exponent is sought where the fit changes by at most e to this power over the runs.</summary>
    private const double MaxLogChange = 200;

    /// <summary>The exponent b; NaN if the runs do not determine it.</summary>
    /// <param name="runs">Each has a positive x, and a y that is not negative.</param>
    public static Estimate ExponentOf(IReadOnlyList<(double X, double Y)> runs)
    {
        var centre = runs.Select(run => Math.Log(run.X)).DefaultIfEmpty().Average();
        (double X, double Y)[] points = [.. runs.Select(run => (Math.Log(run.X) - centre, run.Y))];
        var widest = points.Select(point => Math.Abs(point.X)).DefaultIfEmpty().Max();

        // The mean of log x, weighted by y / x^b, falls as b rises. It is 0 at the fit.
        double Tilt(double b) => points.Sum(point => point.X * point.Y * Math.Exp(-b * point.X))
            / points.Sum(point => point.Y * Math.Exp(-b * point.X));
        var most = MaxLogChange / widest;
        if (runs.DistinctBy(run => run.X).Count() < 2 || !(Tilt(-most) > 0 && Tilt(most) < 0))
        {
            return new(double.NaN, double.NaN, double.NaN);
        }

        var exponent = Brent.FindRoot(Tilt, -most, most, accuracy: 1e-10, maxIterations: 1000);
        var scale = points.Average(point => point.Y * Math.Exp(-exponent * point.X));
        double Ratio((double X, double Y) point) => point.Y * Math.Exp(-exponent * point.X) / scale;
        var slope = points.Sum(point => Ratio(point) * point.X * point.X);
        var squares = points.Sum(point => Math.Pow((Ratio(point) - 1) * point.X, 2));

        // Two numbers were fitted.
        var variance = squares / (slope * slope) * points.Length / (points.Length - 2);
        var margin = Moments.Critical(points.Length - 1) * Math.Sqrt(variance);
        return new(exponent, exponent - margin, exponent + margin);
    }
}
