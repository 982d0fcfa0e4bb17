namespace Arena.Engine;

/// <summary>What the auditors of all kinds share.</summary>
internal static class Audit
{
    /// <summary>Far above the rounding of a step's arithmetic, and far below any slip in a model.</summary>
    private const double Rounding = 1e-9;

    public static bool Agree(double a, double b) => Math.Abs(a - b) <= Rounding * (1 + Math.Abs(a));
}
