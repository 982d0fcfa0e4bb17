namespace Arena.Agents.Adaptive;

/// <summary>
/// Solves the data-driven equation by iteration from the last solution: q = [s; r] + [A B]'p under the estimate, and
/// p = q_x + sum_i min(q_ui, 0) E_i.
/// </summary>
internal sealed class DataDrivenEquation(PositiveProblem problem, LeastSquares estimate)
{
    private const int MostSweeps = 100;

    private readonly SparseMatrix limitColumns = problem.Limits.Transpose();
    private readonly double[] costs = [.. problem.StateCosts, .. problem.InputCosts];
    private readonly double[] q = new double[estimate.Stride];
    private readonly double[] p = new double[problem.StateCount];
    private readonly double[] least = new double[problem.StateCount];
    private readonly int[] candidate = new int[problem.StateCount];
    private readonly double unit = Math.Max(problem.StateCosts.Concat(problem.InputCosts).Max(), 1e-100);

    /// <summary>The last good gain; at first K = 0.</summary>
    public int[] Gain { get; } = new int[problem.StateCount];

    /// <summary>How often there was no solution, so that the gain was kept.</summary>
    public long Divergences { get; private set; }

    /// <summary>
    /// Adopts the gain of a solution found by other means. An estimate can have negative entries, and a direct method
    /// may then return no solution at all; one sweep shows that, and the gain is kept.
    /// </summary>
    public void Adopt(double[]? solution)
    {
        solution?.CopyTo(p, 0);
        if (solution is not null && p.Min() >= 0 && Sweep() <= 1e-6 * p.Sum())
        {
            candidate.CopyTo(Gain.AsSpan());
        }
        else
        {
            Divergences++;
        }
    }

    public void Solve()
    {
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var change = Sweep();
            if (!(change < 1e9 * unit))
            {
                Array.Clear(p);
                Divergences++;
                return;
            }

            if (change < 1e-9 * unit * p.Length)
            {
                break;
            }
        }

        candidate.CopyTo(Gain.AsSpan());
    }

    /// <summary>Updates q, the candidate gain and p, and returns how far p moved.</summary>
    private double Sweep()
    {
        costs.CopyTo(q.AsSpan());
        q.AsSpan(costs.Length).Clear();
        for (var i = 0; i < p.Length; i++)
        {
            Kernels.AddScaled(q, p[i], estimate.Row(i));
        }

        problem.ChooseGain(q.AsSpan(p.Length), candidate, least);
        var change = 0.0;
        for (var i = 0; i < p.Length; i++)
        {
            var value = q[i] + limitColumns.Dot(i, least);
            (change, p[i]) = (change + Math.Abs(value - p[i]), value);
        }

        return change;
    }
}
