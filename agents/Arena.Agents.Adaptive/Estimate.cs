namespace Arena.Agents.Adaptive;

/// <summary>A least-squares estimate of [A B], with value iteration on it.</summary>
internal abstract class Estimate(PositiveProblem problem)
{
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
    public abstract void Update(ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> next);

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
}
