using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

/// <summary>
/// Solves the data-driven equation by iteration from the last solution, and keeps the last good gain.
/// </summary>
internal sealed class DataDrivenEquation(PositiveProblem problem, LeastSquares estimate)
{
    private const int MostSweeps = 100;

    /// <summary>
    /// Once p moves by less than this share of the lead of every block's choice, the gain is settled.
    /// </summary>
    private const double Settled = 1e-3;

    private readonly ValueSweep sweep = new(problem, estimate);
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
        solution?.CopyTo(sweep.P, 0);
        if (solution is not null && sweep.P.Min() >= 0 && sweep.Next() <= 1e-6 * sweep.P.Sum())
        {
            sweep.Gain.CopyTo(Gain.AsSpan());
        }
        else
        {
            Divergences++;
        }
    }

    public void Solve()
    {
        for (var count = 0; count < MostSweeps; count++)
        {
            var change = sweep.Next();
            if (!(change < 1e9 * unit))
            {
                Array.Clear(sweep.P);
                Divergences++;
                return;
            }

            if (change < Settled * sweep.Lead || change < 1e-9 * unit)
            {
                break;
            }
        }

        sweep.Gain.CopyTo(Gain.AsSpan());
    }
}
