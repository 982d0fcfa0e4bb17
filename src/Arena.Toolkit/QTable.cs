using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>Q by pair from 0, with each state's least value and the lowest action that has it.</summary>
internal sealed class QTable(TabularProblem problem)
{
    private readonly double[] q = new double[problem.PairCount];

    /// <summary>Most updates are of a state's best pair and leave it best, which this shows without a search.</summary>
    private readonly (int Pair, double RunnerUp)[] leaders = new (int, double)[problem.StateCount];

    /// <summary>V by state, and 0 for the goal.</summary>
    public double[] Values { get; } = new double[problem.StateCount + 1];

    public int[] Policy { get; } = new int[problem.StateCount];

    public double this[int pair] => q[pair];

    /// <summary>Moves a pair's Q a share of the way to a target.</summary>
    public void Approach(int state, int pair, double target, double share) =>
        Set(state, pair, q[pair] + (share * (target - q[pair])));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int state, int pair, double value)
    {
        q[pair] = value;
        if (leaders[state].Pair == pair && value < leaders[state].RunnerUp)
        {
            Values[state] = value;
        }
        else
        {
            Rank(state);
        }
    }

    private void Rank(int state)
    {
        var first = problem.FirstPair[state];
        var (best, runnerUp) = (first, double.PositiveInfinity);
        for (var other = first + 1; other < problem.FirstPair[state + 1]; other++)
        {
            runnerUp = double.MinNative(runnerUp, double.MaxNative(q[other], q[best]));
            best = q[other] < q[best] ? other : best;
        }

        (Policy[state], Values[state], leaders[state]) = (best - first, q[best], (best, runnerUp));
    }
}
