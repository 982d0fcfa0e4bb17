namespace Arena.Engine;

/// <summary>What the measures of hardness share across the kinds of problem.</summary>
internal static class HardnessMeasures
{
    public const string Steps = "Steps per episode";
    public const string Gap = "Gap";
    public const string Cheapest = "Cheapest is optimal";

    /// <summary>A gap below this share of the optimal cost is the solver's rounding.</summary>
    public const double Tie = 1e-7;

    /// <summary>The middle value, or the upper of the middle two; NaN if there is none.</summary>
    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } ordered ? ordered[ordered.Count / 2] : double.NaN;
}
