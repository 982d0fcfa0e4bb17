using System.Runtime.InteropServices;
using Arena.Toolkit;

namespace Arena.Agents.Published;

/// <summary>
/// Value iteration for a model in which few pairs change from one plan to the next. It backs up only the states whose
/// own pairs have changed, or that have led to a state whose value has moved. So a plan takes a time that depends on
/// the change, and not on the size of the model.
/// </summary>
/// <param name="problem">Gives the states.</param>
/// <param name="counts">Gives the outcomes, and the visits that break ties.</param>
/// <param name="costs">Gives the unit of the tolerance.</param>
/// <param name="q">Gives a pair's Q from V.</param>
internal sealed class LocalPlanner(
    TabularProblem problem, TransitionCounts counts, StepCosts costs, Func<int, double[], double> q)
{
    /// <summary>A value is passed on when it has moved by more than this share of the least cost.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A model can have no way to the goal. The backups of a plan are bounded as by so many sweeps.</summary>
    private const long MaxSweeps = 1000;

    private readonly int[] stateOfPair =
        [.. Enumerable.Range(0, problem.StateCount)
            .SelectMany(state => Enumerable.Repeat(state, problem.ActionCount(state)))];

    /// <summary>By state: the pairs that have led to it.</summary>
    private readonly List<int>?[] sources = new List<int>?[problem.StateCount];

    private readonly int[] linkedOutcomes = new int[problem.PairCount];
    private readonly double[] lastQ = new double[problem.PairCount];
    private readonly bool[] isStale = new bool[problem.PairCount];
    private readonly double[] passedOn = new double[problem.StateCount];
    private readonly bool[] isQueued = new bool[problem.StateCount];
    private readonly Queue<int> queue = new();

    /// <summary>V by state, and 0 for the goal.</summary>
    public double[] Values { get; } = new double[problem.StateCount + 1];

    /// <summary>The greedy action by state. Of equal actions it takes the least tried.</summary>
    public int[] Policy { get; } = new int[problem.StateCount];

    /// <summary>No value has ever exceeded this.</summary>
    public double Greatest { get; private set; }

    /// <summary>Says that a pair's rule, its outcomes or its visits have changed.</summary>
    public void Forget(int pair)
    {
        var outcomes = counts.Outcomes(pair);
        foreach (var (next, _) in outcomes[linkedOutcomes[pair]..])
        {
            if (next != problem.Goal)
            {
                (sources[next] ??= []).Add(pair);
            }
        }

        linkedOutcomes[pair] = outcomes.Length;
        MarkStale(pair);
    }

    /// <summary>Iterates from the last solution.</summary>
    public void Solve()
    {
        var tolerance = Tolerance * costs.Least;
        for (var left = MaxSweeps * problem.StateCount; left > 0 && queue.TryDequeue(out var state); left--)
        {
            isQueued[state] = false;
            BackUp(state);
            if (Math.Abs(Values[state] - passedOn[state]) > tolerance)
            {
                passedOn[state] = Values[state];
                foreach (var pair in CollectionsMarshal.AsSpan(sources[state]))
                {
                    MarkStale(pair);
                }
            }
        }
    }

    private void MarkStale(int pair)
    {
        isStale[pair] = true;
        var state = stateOfPair[pair];
        if (!isQueued[state])
        {
            isQueued[state] = true;
            queue.Enqueue(state);
        }
    }

    private void BackUp(int state)
    {
        var first = problem.FirstPair[state];
        var best = first;
        for (int pair = first, end = problem.FirstPair[state + 1]; pair < end; pair++)
        {
            if (isStale[pair])
            {
                isStale[pair] = false;
                lastQ[pair] = q(pair, Values);
            }

            if (lastQ[pair] < lastQ[best] || (lastQ[pair] == lastQ[best] && counts.Visits(pair) < counts.Visits(best)))
            {
                best = pair;
            }
        }

        Values[state] = lastQ[best];
        Policy[state] = best - first;
        Greatest = Math.Max(Greatest, Values[state]);
    }
}
