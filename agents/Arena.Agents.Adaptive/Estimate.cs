namespace Arena.Agents.Adaptive;

/// <summary>A least-squares estimate of [A B], with value iteration on it.</summary>
/// <remarks>
/// [A B] is the same in any unit of x and u, but Sigma(0) is not. Too small a one costs all precision, and too large a
/// one outweighs the data. So unless the user gives Sigma(0), the data are counted in a unit near the first state.
/// </remarks>
internal abstract class Estimate(PositiveProblem problem, AdaptiveOptions options)
{
    /// <summary>The unit is the power of 2^12 that puts the first state's greatest entry between 1/8 and 512.</summary>
    private const int UnitBits = 12;
    private const int BitsBelowOne = 3;

    private readonly double[] data = new double[(2 * problem.StateCount) + problem.InputCount];

    /// <summary>One over the unit; 0 until a state has been seen that is not 0.</summary>
    private double factor = options.Regularization is null ? 0 : 1;

    /// <summary>The cost to go of a unit of each state. Write to it to set where the next sweep starts.</summary>
    public abstract Span<double> P { get; }

    /// <summary>The gain that was greedy in the last sweep.</summary>
    public abstract ReadOnlySpan<int> Gain { get; }

    /// <summary>The least amount by which a block's choice beat its next best in the last sweep.</summary>
    public abstract double Lead { get; }

    /// <summary>The entries of [A B] that it estimates.</summary>
    public abstract IEnumerable<(int Row, int Column, double Value)> Entries { get; }

    public static Estimate For(PositiveProblem problem, AdaptiveOptions options) =>
        problem.Structure is null ? new DenseEstimate(problem, options) : new SparseEstimate(problem, options);

    /// <summary>Adds a step to the correlation matrices.</summary>
    public void Update(ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> next)
    {
        var columns = state.Length + input.Length;
        state.CopyTo(data);
        input.CopyTo(data.AsSpan(state.Length));
        next.CopyTo(data.AsSpan(columns));
        if (factor == 0 && data.Max() is > 0 and var greatest)
        {
            var units = Math.Floor((Math.Log2(greatest) + BitsBelowOne) / UnitBits);
            factor = Math.ScaleB(1, -UnitBits * (int)units);
        }

        for (var k = 0; k < data.Length && factor != 1; k++)
        {
            data[k] *= factor;
        }

        Update(data.AsSpan(0, columns), data.AsSpan(columns));
    }

    /// <summary>Makes one sweep, and returns the most that an entry of p moved; NaN if any entry is.</summary>
    public abstract double Sweep();

    /// <summary>The entry of Sigma^-1 for an input; with several Sigmas, the greatest.</summary>
    public abstract double VarianceOf(int input);

    public PositiveModel ToModel()
    {
        var n = problem.StateCount;
        var byMatrix = Entries.Where(entry => double.IsFinite(entry.Value)).ToLookup(entry => entry.Column < n);
        var b = byMatrix[false].Select(entry => entry with { Column = entry.Column - n });
        return new(problem, new(n, n, byMatrix[true]), new(n, problem.InputCount, b), new double[n]);
    }

    /// <summary>Writes it as <see cref="IPositiveAgent.TryCopyEstimate"/> asks.</summary>
    public abstract void CopyTo(Span<double> dynamics);

    /// <summary>Learns that z = [x; u] led to the next state.</summary>
    protected abstract void Update(ReadOnlySpan<double> z, ReadOnlySpan<double> next);
}
