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
    private const int MaxSweeps = 128;

    /// <summary>A value has settled when it moves by less than this share of its step's cost, or by rounding.</summary>
    private const double Tolerance = 1e-11;

    private readonly SspEquation equation;
    private readonly Extrapolation extrapolation;

    public OutwardIteration(SspEquation equation)
    {
        this.equation = equation;
        extrapolation = new(Math.Min(Window, equation.Size));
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
        var updates = -(long)MaxSweeps * Math.Min(Window, equation.Size);
        for (var start = 0; start < equation.Size;)
        {
            var end = Math.Min(start + Window, equation.Size);
            var unsettled = Sweep(start, end);
            updates += end - start;
            var next = Math.Max(unsettled, (int)Math.Ceiling((double)updates / MaxSweeps));
            if (next == start)
            {
                extrapolation.Apply(Values.AsSpan(start..end));
            }
            else
            {
                extrapolation.Reset();
            }

            start = next;
        }

        var moved = 0.0;
        for (var unknown = 0; unknown < before.Length; unknown++)
        {
            moved += Math.Abs(Values[unknown] - before[unknown]);
        }

        return moved;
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

            var settled = (Tolerance * costs[best]) + (8 * Iteration.Rounding * least);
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
