namespace Arena.Engine;

/// <summary>
/// The expected regret W(h) of h steps of uniformly random play, for each state: W(0) is the forfeit, and one sweep of
/// the model turns W(h) into W(h + 1). An episode that is cut off after t steps, of a limit L, is charged W(2L - t). So
/// the rows from W(L) on are kept, and each is computed when it is first needed.
/// </summary>
/// <param name="states">The length of a row.</param>
/// <param name="stepLimit">L.</param>
/// <param name="forfeit">What is paid where random play has not arrived either.</param>
/// <param name="maxSweeps">Bounds the work.</param>
/// <param name="sweep">Is given h + 1 and W(h), and writes W(h + 1).</param>
internal sealed class RandomPlaySweeps(
    int states, int stepLimit, double forfeit, long maxSweeps, Action<long, double[], double[]> sweep)
{
    /// <summary>Bounds the rows that are kept to 32 MB.</summary>
    private const int MaxKeptEntries = 4_000_000;

    /// <summary>Once no entry changes by more than this share of itself, further sweeps add only rounding.</summary>
    private const double Settled = 1e-14;

    private readonly long lastSweep = Math.Min(maxSweeps, (long)stepLimit + (MaxKeptEntries / states));
    private readonly List<double[]> kept = [];
    private double[] previous = new double[states];
    private double[] latest = [.. Enumerable.Repeat(forfeit, states)];
    private long count;
    private bool hasSettled;

    public int StepLimit => stepLimit;

    /// <summary>The steps of random play that finish an episode which is cut off after so many steps.</summary>
    public static long StepsLeft(int stepLimit, int played) => (2L * stepLimit) - played;

    /// <summary>W(steps), or null if it lies beyond the bounds on work and memory.</summary>
    public double[]? Exact(long steps)
    {
        while (count < Math.Min(steps, lastSweep) && !hasSettled)
        {
            SweepOnce();
        }

        if (steps <= count)
        {
            return kept[(int)(steps - stepLimit)];
        }

        return hasSettled ? latest : null;
    }

    /// <summary>W(steps), where steps beyond the bounds each add what the last sweep did.</summary>
    public double[] Extrapolated(long steps) => Exact(steps)
        ?? [.. latest.Zip(previous, (last, before) => Math.Max(0, last + ((steps - count) * (last - before))))];

    private void SweepOnce()
    {
        (previous, latest) = (latest, previous);
        count++;
        sweep(count, previous, latest);
        if (count >= stepLimit)
        {
            kept.Add([.. latest]);
        }

        hasSettled = true;
        for (var state = 0; state < latest.Length && hasSettled; state++)
        {
            // Written so that a trap that no agent can reach, whose entry is not finite, counts as settled.
            hasSettled = !(Math.Abs(latest[state] - previous[state]) > Settled * latest[state]);
        }
    }
}
