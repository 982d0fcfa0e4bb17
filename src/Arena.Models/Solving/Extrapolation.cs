using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Aitken's extrapolation of value iteration. Where states mix quickly and episodes are long, each sweep's change is
/// soon the last one's times a ratio r below 1. All later changes then sum to r / (1 - r) times this one, and are
/// added at once.
/// </summary>
/// <param name="capacity">The most values that are swept together.</param>
internal sealed class Extrapolation(int capacity)
{
    /// <summary>
    /// The share of a change that may differ from a multiple of the last, over 1 - r. A leap multiplies that part by
    /// 1 / (1 - r), so it leaves this share of the change.
    /// </summary>
    private const double MaxMisfit = 0.3;

    private readonly double[] before = new double[capacity];
    private readonly double[] changes = new double[capacity];
    private int sweeps;

    /// <summary>Each value's change in the last sweep.</summary>
    public double[] Changes => changes;

    /// <summary>Forgets the sweeps so far.</summary>
    public void Reset() => sweeps = 0;

    /// <summary>Notes the values after a sweep, and moves them ahead if the changes shrink steadily.</summary>
    /// <returns>Whether the changes grow steadily instead, so that the values diverge.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Apply(Span<double> values)
    {
        var oldSquares = 0.0;
        var products = 0.0;
        var squares = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            var change = values[i] - before[i];
            oldSquares += changes[i] * changes[i];
            products += changes[i] * change;
            squares += change * change;
            changes[i] = change;
            before[i] = values[i];
        }

        sweeps++;
        var ratio = products / oldSquares;
        var misfit = Math.Sqrt(Math.Max(0, 1 - (ratio * products / squares)));
        var isSteady = sweeps >= 3 && ratio > 0 && misfit < MaxMisfit * Math.Abs(1 - ratio);
        if (isSteady && ratio < 1)
        {
            var leap = ratio / (1 - ratio);
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = Math.Max(0, values[i] + (leap * changes[i]));
            }

            Reset();
        }

        return isSteady && ratio > 1;
    }
}
