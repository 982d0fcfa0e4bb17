using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// Value iteration on the data-driven equation of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012. A sweep
/// takes the present estimate of [A B], and sets q = [s; r] + [A B]'p and then p = q_x + sum_i min(q_ui, 0) E_i. It
/// allocates nothing.
/// </summary>
public sealed class ValueSweep
{
    private readonly LeastSquares estimate;
    private readonly PositiveBackup backup;
    private readonly double[] paddedCosts;
    private readonly double[] paddedQ;
    private readonly double[] p;
    private readonly double[] nextP;
    private readonly int[] gain;
    private readonly int entryCount;

    /// <summary>Starts from p = 0 and the gain with no input.</summary>
    /// <param name="problem">Gives s, r and E.</param>
    /// <param name="estimate">Predicts the next state from [x; u]. Any further regressors are ignored.</param>
    public ValueSweep(PositiveProblem problem, LeastSquares estimate)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(estimate);
        entryCount = problem.StateCount + problem.InputCount;
        if (estimate.OutputCount != problem.StateCount || estimate.Regressor.Length < entryCount)
        {
            throw new ArgumentException(
                $"The estimate is {estimate.OutputCount} by {estimate.Regressor.Length}, "
                    + $"but needs {problem.StateCount} outputs and at least {entryCount} regressors.",
                nameof(estimate));
        }

        this.estimate = estimate;
        backup = new(problem);
        paddedCosts = new double[Kernels.Padded(estimate.Regressor.Length)];
        problem.StateCosts.CopyTo(paddedCosts);
        problem.InputCosts.CopyTo(paddedCosts, problem.StateCount);
        paddedQ = [.. paddedCosts];
        p = new double[problem.StateCount];
        nextP = new double[problem.StateCount];
        gain = new int[problem.StateCount];
    }

    /// <summary>The cost to go of a unit of each state. Write to it to set where the next sweep starts.</summary>
    public Span<double> P => p;

    /// <summary>The last sweep's q: an entry for each state, and then for each input.</summary>
    public ReadOnlySpan<double> Q => paddedQ.AsSpan(0, entryCount);

    /// <summary>The gain that is greedy for q, with ties going to the lowest choice.</summary>
    public ReadOnlySpan<int> Gain => gain;

    /// <summary>The least amount by which a block's choice beats its next best.</summary>
    public double Lead { get; private set; }

    /// <summary>The sum of how far the last sweep moved the entries of p; NaN if any entry of p or q is.</summary>
    public double TotalMove { get; private set; }

    /// <summary>Makes one sweep.</summary>
    /// <returns>The most that an entry of p moved; NaN if any entry of p or q is.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Next()
    {
        var values = p;
        var next = nextP;
        estimate.MultiplyTransposed(values, paddedQ);
        Kernels.Add(paddedQ, paddedCosts);
        Lead = backup.Greedy(paddedQ, gain, next);

        // No comparison picks a NaN, so one in an input's q would not reach p. A sum keeps a NaN; a maximum may not.
        var total = Kernels.HasNaN(paddedQ) ? double.NaN : 0;
        var largest = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            var move = Math.Abs(next[i] - values[i]);
            total += move;
            largest = double.MaxNative(largest, move);
            values[i] = next[i];
        }

        TotalMove = total;
        return double.IsNaN(total) ? double.NaN : largest;
    }
}
