namespace Arena.Models.Solving;

internal static class Iteration
{
    /// <summary>An iterate this large is taken to diverge.</summary>
    public const double Huge = 1e100;

    /// <summary>The relative error that one term adds to a sum of products of doubles.</summary>
    public const double Rounding = 2.3e-16;

    private const int MaxSweeps = 20_000;

    /// <summary>Bounds the sweeps of a large model to about a second, in entries that are visited.</summary>
    private const long MaxWork = 400_000_000;

    /// <summary>An entry that moves by less than this share is at rest.</summary>
    private const double Rest = 1e-13;

    /// <summary>How many sweeps over so many entries are affordable.</summary>
    public static int SweepsFor(long entries) => (int)Math.Clamp(MaxWork / (entries + 1), 1, MaxSweeps);

    /// <summary>
    /// Applies a map until no entry moves, it diverges, or the sweeps end. That alone proves nothing.
    /// </summary>
    public static double[] ToRest(double[] start, Func<double[], double[]> map, int maxSweeps = MaxSweeps)
    {
        var current = start;
        var isMoving = true;
        for (var sweep = 0; sweep < maxSweeps && isMoving; sweep++)
        {
            var next = map(current);
            isMoving = false;
            for (var i = 0; i < next.Length; i++)
            {
                if (Math.Abs(next[i]) > Huge)
                {
                    return next;
                }

                isMoving |= Math.Abs(next[i] - current[i]) > Rest * Math.Abs(next[i]);
            }

            current = next;
        }

        return current;
    }
}
