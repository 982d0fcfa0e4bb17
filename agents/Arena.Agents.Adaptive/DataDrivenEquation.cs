using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

/// <summary>
/// The data-driven equation of https://arxiv.org/abs/2412.17012: the algebraic equation with the estimate in place of
/// [A B]. An estimate may have no solution, and then the last good gain is kept.
/// </summary>
internal sealed class DataDrivenEquation(PositiveProblem problem, LeastSquares estimate)
{
    /// <summary>Bounds the work of a step. The next step carries on from where this one stops.</summary>
    private const int MaxSweeps = 100;

    /// <summary>Once p moves by less than this share of every block's lead, the gain is taken as settled.</summary>
    private const double SettledShare = 1e-3;

    /// <summary>Tied choices have no lead, so iteration also ends at a move of this many units of cost.</summary>
    private const double MinMove = 1e-9;

    /// <summary>A move of this many units of cost in one sweep means that the estimate is unstable.</summary>
    private const double DivergentMove = 1e9;

    /// <summary>A sweep may move a solution by this share in all, which allows for a direct solver's error.</summary>
    private const double MaxResidual = 1e-6;

    /// <summary>Keeps the unit positive when nothing costs anything.</summary>
    private const double MinUnit = 1e-100;

    private readonly ValueSweep sweep = new(problem, estimate);
    private readonly double unit = Math.Max(problem.StateCosts.Concat(problem.InputCosts).Max(), MinUnit);
    private readonly int[] gain = new int[problem.StateCount];

    /// <summary>The last good gain; at first K = 0.</summary>
    public ReadOnlySpan<int> Gain => gain;

    /// <summary>How often there was no solution, so that the gain was kept.</summary>
    public long Divergences { get; private set; }

    /// <summary>Solves the equation by iteration from the last solution.</summary>
    public void Solve()
    {
        for (var count = 0; count < MaxSweeps; count++)
        {
            var move = sweep.Next();
            if (!(move < DivergentMove * unit))
            {
                sweep.P.Clear();
                Divergences++;
                return;
            }

            if (move < SettledShare * sweep.Lead || move < MinMove * unit)
            {
                break;
            }
        }

        sweep.Gain.CopyTo(gain);
    }

    /// <summary>
    /// Adopts the gain of a solution found by other means. An estimate can have negative entries, and a direct method
    /// may then return no solution at all; one sweep shows that, and the gain is kept.
    /// </summary>
    public void Adopt(double[]? solution)
    {
        if (solution is null || !solution.All(value => value >= 0))
        {
            Divergences++;
            return;
        }

        solution.CopyTo(sweep.P);
        sweep.Next();
        if (sweep.TotalMove <= MaxResidual * sweep.P.ToArray().Sum())
        {
            sweep.Gain.CopyTo(gain);
        }
        else
        {
            Divergences++;
        }
    }
}
