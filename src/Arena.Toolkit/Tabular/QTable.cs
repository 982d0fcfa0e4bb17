using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// An estimate Q of each pair's cost to go, which keeps each state's least Q and best action up to date. A pair is an
/// index from <see cref="TabularProblem.Pair"/>.
/// </summary>
public sealed class QTable
{
    private readonly TabularProblem problem;
    private readonly double[] q;
    private readonly double[] values;
    private readonly int[] policy;

    /// <summary>Most updates are of a state's best pair and leave it best, which this shows without a search.</summary>
    private readonly (int Pair, double RunnerUp)[] leaders;

    /// <summary>Starts with Q = 0.</summary>
    public QTable(TabularProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        q = new double[problem.PairCount];
        values = new double[problem.StateCount + 1];
        policy = new int[problem.StateCount];
        leaders = new (int, double)[problem.StateCount];
        for (var state = 0; state < leaders.Length; state++)
        {
            leaders[state].Pair = problem.FirstPair[state];
        }
    }

    /// <summary>V, the least Q of each state, and last 0 for the goal.</summary>
    public ReadOnlySpan<double> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values;
    }

    /// <summary>The Q of a pair.</summary>
    public double this[int pair] => q[pair];

    /// <summary>The action of least Q in a state. Of equal actions it is the lowest.</summary>
    public int BestAction(int state) => policy[state];

    /// <summary>Writes the greedy policy as <see cref="IAgent.TryCopyPolicy"/> asks, and returns true.</summary>
    public bool WritePolicy(Span<double> weights) => problem.WritePolicy(BestAction, weights);

    /// <summary>Writes every Q as <see cref="IAgent.TryCopyQValues"/> asks, and returns true.</summary>
    public bool WriteValues(Span<double> values)
    {
        q.CopyTo(values);
        return true;
    }

    /// <summary>Sets the Q of one of a state's pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int state, int pair, double value)
    {
        if (leaders[state].Pair == pair && value < leaders[state].RunnerUp)
        {
            q[pair] = value;
            values[state] = value;
        }
        else
        {
            SetAndRank(state, pair, value);
        }
    }

    [DoesNotReturn]
    private static void ThrowForeignPair(int state, int pair) =>
        throw new ArgumentOutOfRangeException(
            nameof(pair), $"Pair {pair} is not one of state {state}. Pass problem.Pair(state, action).");

    private void SetAndRank(int state, int pair, double value)
    {
        var first = problem.FirstPair[state];
        var end = problem.FirstPair[state + 1];
        if (pair < first || pair >= end)
        {
            ThrowForeignPair(state, pair);
        }

        q[pair] = value;
        var best = first;
        var runnerUp = double.PositiveInfinity;
        for (var other = first + 1; other < end; other++)
        {
            runnerUp = double.MinNative(runnerUp, double.MaxNative(q[other], q[best]));
            best = q[other] < q[best] ? other : best;
        }

        policy[state] = best - first;
        values[state] = q[best];
        leaders[state] = (best, runnerUp);
    }
}
