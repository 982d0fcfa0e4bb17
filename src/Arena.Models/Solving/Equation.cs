namespace Arena.Models.Solving;

/// <summary>
/// Bellman's equation v = min over policies of (c + Mv), with every M nonnegative. Both kinds of model are brought into
/// a form in which an optimal policy's M is stable, so that the equation has one solution.
/// </summary>
internal abstract class Equation
{
    /// <summary>
    /// A smaller value is measured against this, and given as 0. The chance of a rare end may be below any double, and
    /// the last of 32 digits must stay above 1e-308.
    /// </summary>
    public const double MinValue = 1e-250;

    /// <summary>A model's median cost is taken from about this many.</summary>
    private const int SampledCosts = 1000;

    /// <summary>The cost of an ordinary step. Gaps are to be accurate beside it.</summary>
    public abstract double TypicalCost { get; }

    /// <summary>A share of a value, or of the least that is told from 0.</summary>
    public static double ShareOf<T>(T value, double share)
        where T : struct, IReal<T> => share == 0 ? 0 : share * Math.Max(value.Rounded, MinValue);

    /// <summary>False for a row that only holds a place, and so is 0. Any other has a positive value.</summary>
    public virtual bool IsUnknown(int row) => true;

    /// <summary>The linear system of a policy.</summary>
    public abstract Chain<T> ChainOf<T>(int[] policy)
        where T : struct, IReal<T>;

    /// <summary>
    /// Makes a policy greedy for some values, but for choices that would lower no value by more than a share of it.
    /// Returns whether anything changed.
    /// </summary>
    public abstract bool Improve<T>(int[] policy, T[] values, double share)
        where T : struct, IReal<T>;

    /// <summary>A policy that carries an improvement some steps further, on a guess; null if there is none.</summary>
    public virtual int[]? Extrapolate(int[] old, int[] improved, double[] values, int steps) => null;

    /// <summary>The median of the positive costs; 1 if there is none.</summary>
    protected static double Median(double[] costs)
    {
        var stride = 1 + ((costs.Length - costs.AsSpan().Count(0)) / SampledCosts);
        var sample = new List<double>();
        var seen = 0;
        foreach (var cost in costs)
        {
            seen += cost > 0 ? 1 : 0;
            if (seen == stride)
            {
                sample.Add(cost);
                seen = 0;
            }
        }

        sample.Sort();
        return sample.Count == 0 ? 1 : sample[sample.Count / 2];
    }
}
