namespace Arena.Engine;

/// <summary>Chernoff's bound on the share of successes among independent trials.</summary>
internal static class Chernoff
{
    /// <summary>Stands for a probability of 0 or less, so that its logarithm is finite.</summary>
    private const double Impossible = 1e-300;

    /// <summary>
    /// A share this far from the probability, or further on its side, has a chance of at most exp(-this).
    /// </summary>
    public static double Surprise(int trials, double share, double probability) =>
        trials * (Term(share, probability) + Term(1 - share, 1 - probability));

    private static double Term(double seen, double stated) =>
        seen == 0 ? 0 : seen * Math.Log(seen / Math.Max(stated, Impossible));
}
