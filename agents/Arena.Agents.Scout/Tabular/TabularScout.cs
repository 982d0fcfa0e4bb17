using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// Acts greedily on the optimistic values of <see cref="OptimisticIndex"/>. It updates a state when one of its counts
/// has grown by a twentieth, and spreads the change backwards through the states that have led to it.
/// </summary>
[Agent("scout", ScoutOptions.Description)]
internal sealed class TabularScout : ITabularAgent
{
    private const double Growth = 1.05;

    /// <summary>A value is passed on when it moves by more than this share of its step's cost.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A pair with fewer visits than this is news, and earns the planner more than one update.</summary>
    private const int FewVisits = 20;

    private readonly TabularProblem problem;
    private readonly Counts counts;
    private readonly StepCosts costs;
    private readonly OptimisticIndex index;
    private readonly double[] values, due;
    private readonly int[] policy;
    private readonly long[] stateVisits;
    private readonly List<int>?[] sources;
    private readonly List<int> seen = [];
    private readonly Queue<int> queue = new();
    private readonly bool[] queued;
    private double steps, reviewDue;
    private long credit;
    private int episodes = 1;

    public TabularScout(TabularProblem problem, ScoutOptions options)
    {
        var states = problem.StateCount;
        (this.problem, counts, costs) = (problem, new(problem.PairCount), new(problem));
        (values, due, policy) = (new double[states + 1], new double[problem.PairCount], new int[states]);
        (stateVisits, sources, queued) = (new long[states], new List<int>?[states + 1], new bool[states]);
        index = new(problem, counts, costs, options);
        for (var state = 0; state < states; state++)
        {
            policy[state] = index.Best(state, values).Action;
        }
    }

    public void BeginEpisode(int episode) => episodes = episode + 1;

    public int Act(int state) => policy[state];

    public void Observe(int state, int action, Step<int> step)
    {
        var (pair, next) = (problem.Pair(state, action), step.Observation);
        var outcomes = counts.Row(pair).Length;
        var visits = counts.Add(pair, next);
        var isNew = counts.Row(pair).Length > outcomes;
        costs.Add(pair, step.Cost);
        if (stateVisits[state]++ == 0)
        {
            seen.Add(state);
        }

        if (isNew && !(sources[next] ??= []).Contains(state))
        {
            sources[next]!.Add(state);
        }

        if (++steps >= reviewDue)
        {
            Review();
        }

        if (isNew || visits >= due[pair])
        {
            Refresh(state, pair);
            Update(state);
        }

        // The credit bounds the work of a step, also where the values never come to rest.
        credit = Math.Min(credit + (visits < FewVisits ? (3L * seen.Count) + FewVisits : 1), 100L * seen.Count);
        for (; credit > 0 && queue.TryDequeue(out var stale); credit--)
        {
            queued[stale] = false;
            Update(stale);
        }
    }

    /// <summary>Renews every width, and measures the greatest fall in value that one step has made.</summary>
    private void Review()
    {
        var fall = 0.0;
        foreach (var state in seen)
        {
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                Refresh(state, pair);
                foreach (var (next, _) in counts.Row(pair))
                {
                    fall = Math.Max(fall, values[state] - values[next]);
                }
            }

            Enqueue(state);
        }

        // The greatest of a few falls says little, and none counts before the goal has been found.
        index.Reach = sources[problem.Goal] is null ? double.PositiveInfinity : fall * (1 + (4.0 / seen.Count));
        reviewDue = Growth * steps;
    }

    private void Refresh(int state, int pair)
    {
        // A state that the policy avoids still counts as met in every tenth episode, or its doubts would be dropped.
        index.SetWidths(pair, stateVisitsInRun: problem.Episodes * (0.1 + ((double)stateVisits[state] / episodes)));
        due[pair] = Growth * counts.Visits(pair);
    }

    private void Update(int state)
    {
        (policy[state], var value) = index.Best(state, values);
        if (Math.Abs(value - values[state]) > Tolerance * costs[problem.Pair(state, policy[state])])
        {
            values[state] = value;
            for (var k = 0; k < sources[state]?.Count; k++)
            {
                Enqueue(sources[state]![k]);
            }
        }
    }

    private void Enqueue(int state)
    {
        if (!queued[state])
        {
            queued[state] = true;
            queue.Enqueue(state);
        }
    }
}
