namespace Arena.Models.Solving;

/// <summary>
/// Bellman's equation v = min over policies of (c + Mv), with every M nonnegative. Both kinds of model are brought into
/// a form in which an optimal policy's M is stable, so that the equation has one solution.
/// </summary>
internal abstract class Equation
{
    /// <summary>A model's median cost is taken from about this many.</summary>
    private const int SampledCosts = 1000;

    /// <summary>The cost of an ordinary step. Gaps are to be accurate beside it.</summary>
    public abstract double TypicalCost { get; }

    /// <summary>The linear system of a policy.</summary>
    public abstract Chain<T> ChainOf<T>(int[] policy)
        where T : struct, IReal<T>;

    /// <summary>
    /// Makes a policy greedy for some values, but for choices that would lower no value by more than a share of it.
    /// Returns whether anything changed.
    /// </summary>
    public abstract bool Improve<T>(int[] policy, T[] values, double share)
        where T : struct, IReal<T>;

    /// <summary>The median of the positive costs; 1 if there is none.</summary>
    protected static double Median(double[] costs)
    {
        var stride = 1 + (costs.Count(cost => cost > 0) / SampledCosts);
        var sample = costs.Where(cost => cost > 0).Where((_, index) => index % stride == 0).Order().ToArray();
        return sample.Length == 0 ? 1 : sample[sample.Length / 2];
    }
}
