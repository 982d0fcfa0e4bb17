using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// One step of iteration on the algebraic equation under an estimate of [A B]: q = [s; r] + [A B]'p, and then
/// p = q_x + sum_i min(q_ui, 0) E_i.
/// </summary>
internal sealed class ValueSweep(PositiveProblem problem, LeastSquares estimate)
{
    private readonly SparseMatrix limitColumns = problem.Limits.Transpose();
    private readonly double[] costs = [.. problem.StateCosts, .. problem.InputCosts];
    private readonly int[] firstInput = [.. problem.FirstInput.Select(input => problem.StateCount + input)];
    private readonly double[] product = new double[estimate.Stride];
    private readonly double[] least = new double[problem.StateCount];

    public double[] P { get; } = new double[problem.StateCount];

    /// <summary>The greedy gain, with ties going to the lowest choice.</summary>
    public int[] Gain { get; } = new int[problem.StateCount];

    /// <summary>The least amount by which a block's choice beats its runner-up.</summary>
    public double Lead { get; private set; }

    /// <summary>The q of an entry of [x; u].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Q(int entry) => costs[entry] + product[entry];

    /// <summary>Updates q, the gain and p, and returns the most that an entry of p moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Next()
    {
        var (p, lead) = (P, double.PositiveInfinity);
        estimate.Weigh(p, product);
        for (var block = 0; block < p.Length; block++)
        {
            var (choice, best, second) = (0, 0.0, double.PositiveInfinity);
            for (var k = firstInput[block]; k < firstInput[block + 1]; k++)
            {
                var q = Q(k);
                second = double.MinNative(second, double.MaxNative(best, q));
                if (q < best)
                {
                    (choice, best) = (k - firstInput[block] + 1, q);
                }
            }

            (Gain[block], least[block], lead) = (choice, best, double.MinNative(lead, second - best));
        }

        var change = 0.0;
        for (var i = 0; i < p.Length; i++)
        {
            var value = Q(i) + limitColumns.Dot(i, least);
            var moved = Math.Abs(value - p[i]);
            (change, p[i]) = (moved <= change ? change : moved, value);
        }

        Lead = lead;
        return change;
    }
}
