using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// How often each pair has led to each state. A pair stores only the states that it has led to, and allocates only when
/// it meets a new one.
/// </summary>
public sealed class TransitionCounts
{
    private readonly (int Next, double Count)[][] outcomes;
    private readonly long[] visits;
    private readonly int goal;

    /// <summary>Starts with no step counted.</summary>
    public TransitionCounts(TabularProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        outcomes = new (int, double)[problem.PairCount][];
        Array.Fill(outcomes, []);
        visits = new long[problem.PairCount];
        goal = problem.Goal;
    }

    /// <summary>The number of steps counted for a pair.</summary>
    public long Visits(int pair) => visits[pair];

    /// <summary>The states that a pair has led to, in the order of their first appearance, and how often.</summary>
    public ReadOnlySpan<(int Next, double Count)> Outcomes(int pair) => outcomes[pair];

    /// <summary>Counts a step from a pair to a state, or to <see cref="TabularProblem.Goal"/>.</summary>
    public void Add(int pair, int next)
    {
        var row = outcomes[pair];
        var k = 0;
        while (k < row.Length && row[k].Next != next)
        {
            k++;
        }

        if (k == row.Length)
        {
            row = AddOutcome(pair, next);
        }

        row[k].Count++;
        visits[pair]++;
    }

    /// <summary>
    /// The mean and variance of the next state's value. Both are NaN if there is no visit to average.
    /// </summary>
    /// <param name="pair">The pair whose steps are averaged.</param>
    /// <param name="values">The value of each state, and last that of the goal.</param>
    /// <param name="goalVisits">Imagined further steps to a state of value 0, which make the mean optimistic.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Mean, double Variance) Moments(int pair, ReadOnlySpan<double> values, double goalVisits)
    {
        var sum = 0.0;
        var squares = 0.0;
        foreach (var (next, count) in outcomes[pair])
        {
            var weighted = count * values[next];
            sum += weighted;
            squares += weighted * values[next];
        }

        var share = 1 / (visits[pair] + goalVisits);
        var mean = sum * share;
        var variance = (squares * share) - (mean * mean);
        return (mean, variance < 0 ? 0 : variance);
    }

    private (int Next, double Count)[] AddOutcome(int pair, int next)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(next);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(next, goal);
        outcomes[pair] = [.. outcomes[pair], (next, 0)];
        return outcomes[pair];
    }
}
