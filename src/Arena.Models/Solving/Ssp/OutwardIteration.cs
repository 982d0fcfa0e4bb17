using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Value iteration over a window of unknowns that slides outwards from the goal as its first ones settle. Where steps
/// mostly lead towards the goal, one pass does the work of hundreds of sweeps.
/// </summary>
internal sealed class OutwardIteration
{
    /// <summary>The unknowns swept together: few enough to stay in the processor's cache.</summary>
    private const int Window = 1 << 15;

    /// <summary>A window that is slow to settle moves on once its unknowns have been swept about this often.</summary>
    private const int MostSweeps = 128;

    /// <summary>A value has settled when it moves by less than this share of its step's cost, or by rounding.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>The relative error of a choice's value, for each of its outcomes and for three more.</summary>
    private const double Rounding = 2.3e-16;

    private readonly SspEquation equation;

    public OutwardIteration(SspEquation equation)
    {
        this.equation = equation;
        Policy = [.. equation.Proper];
        Values = new double[equation.Size + 1];
        Values.AsSpan(0, equation.Size).Fill(double.PositiveInfinity);
        for (var unknown = 0; unknown < equation.Size; unknown++)
        {
            // A guess on the high side, or the unknowns beyond the window would lure its policy away from the goal.
            var choice = Policy[unknown];
            for (var k = equation.FirstOutcome[choice]; k < equation.FirstOutcome[choice + 1]; k++)
            {
                var retried = equation.Costs[choice] / equation.Probabilities[k];
                Values[unknown] = Math.Min(Values[unknown], (2 * retried) + Values[equation.Targets[k]]);
            }
        }
    }

    /// <summary>By unknown, and last a 0 for the goal.</summary>
    public double[] Values { get; }

    public int[] Policy { get; }

    /// <summary>Slides the window over all unknowns. Returns the sum of how far the values moved.</summary>
    public double Pass()
    {
        double[] before = [.. Values];
        var updates = -(long)MostSweeps * Math.Min(Window, equation.Size);
        for (var start = 0; start < equation.Size;)
        {
            var end = Math.Min(start + Window, equation.Size);
            var unsettled = Sweep(start, end);
            updates += end - start;
            start = Math.Max(unsettled, (int)Math.Ceiling((double)updates / MostSweeps));
        }

        var moved = 0.0;
        for (var unknown = 0; unknown < before.Length; unknown++)
        {
            moved += Math.Abs(Values[unknown] - before[unknown]);
        }

        return moved;
    }

    /// <summary>
    /// The least e for which (1 - e)v is a lower bound and (1 + e)v an upper one. Scaling v by 1 - e raises each
    /// residual by about e times its step's cost, so this proves nothing where a good step is free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double RelativeError()
    {
        var error = 0.0;
        for (var unknown = 0; unknown < equation.Size; unknown++)
        {
            for (var choice = equation.FirstChoice[unknown]; choice < equation.FirstChoice[unknown + 1]; choice++)
            {
                var value = equation.ValueOf(choice, Values);
                var rounding =
                    Rounding * (3 + equation.FirstOutcome[choice + 1] - equation.FirstOutcome[choice]) * value;
                var excess = Values[unknown] - value;
                var residual = (choice == Policy[unknown] ? Math.Abs(excess) : excess) + rounding;
                error =
                    Math.Max(error, residual <= 0 ? 0 : residual / (equation.Costs[choice] * equation.Repeats[choice]));
            }
        }

        return error < 1 ? error / (1 - error) : double.PositiveInfinity;
    }

    /// <summary>Updates values and policy, and returns the first unknown that has not settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(int start, int end)
    {
        var firstChoice = equation.FirstChoice;
        var firstOutcome = equation.FirstOutcome;
        var costs = equation.Costs;
        var repeats = equation.Repeats;
        var targets = equation.Targets;
        var probabilities = equation.Probabilities;
        var values = Values;
        var unsettled = end;
        var k = firstOutcome[firstChoice[start]];
        for (var unknown = start; unknown < end; unknown++)
        {
            var best = Policy[unknown];
            var least = double.PositiveInfinity;
            for (int choice = firstChoice[unknown], last = firstChoice[unknown + 1]; choice < last; choice++)
            {
                var total = costs[choice];
                for (var stop = firstOutcome[choice + 1]; k < stop; k++)
                {
                    total += probabilities[k] * values[targets[k]];
                }

                total *= repeats[choice];
                if (total < least)
                {
                    best = choice;
                    least = total;
                }
            }

            var settled = (Tolerance * costs[best]) + (8 * Rounding * least);
            if (unknown < unsettled && Math.Abs(least - values[unknown]) > settled)
            {
                unsettled = unknown;
            }

            values[unknown] = least;
            Policy[unknown] = best;
        }

        return unsettled;
    }
}
