using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// Arena's own learner for SSPs, described in docs/scout.md. It acts greedily on the optimistic values of
/// <see cref="OptimisticIndex"/>. It updates a state when one of its counts has grown by a twentieth, and spreads the
/// change backwards through the states that have led to it.
/// </summary>
[Agent("scout", ScoutOptions.Description)]
internal sealed class TabularScout : ITabularAgent
{
    /// <summary>A count must grow by this factor to be looked at again, as less barely moves an estimate.</summary>
    private const double Growth = 1.05;

    /// <summary>A value is passed on when it moves by more than this share of its step's cost.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A pair with fewer visits than this is news, and earns the planner more than one update.</summary>
    private const int FewVisits = 20;

    /// <summary>News earns this many updates for each state seen: enough to carry it across the model.</summary>
    private const long NewsSweeps = 3;

    /// <summary>Saved updates are capped at this many for each state seen, which bounds the work of a step.</summary>
    private const long MostSavedSweeps = 100;

    /// <summary>The greatest of a few falls says little, so it grows by this over the number of states seen.</summary>
    private const double ReachMargin = 4;

    /// <summary>A state counts as met this often an episode besides, or avoiding it would drop its doubts.</summary>
    private const double LeastVisitRate = 0.1;

    private readonly TabularProblem problem;
    private readonly TransitionCounts counts;
    private readonly StepCosts costs;
    private readonly OptimisticIndex index;
    private readonly double[] values;
    private readonly double[] due;
    private readonly int[] policy;
    private readonly long[] stateVisits;
    private readonly List<int>?[] sources;
    private readonly List<int> seen = [];
    private readonly Queue<int> queue = new();
    private readonly bool[] queued;
    private double steps;
    private double reviewDue;
    private long credit;
    private int episodes = 1;

    public TabularScout(TabularProblem problem, ScoutOptions options)
    {
        var states = problem.StateCount;
        this.problem = problem;
        counts = new(problem);
        costs = new(problem);
        values = new double[states + 1];
        due = new double[problem.PairCount];
        policy = new int[states];
        stateVisits = new long[states];
        sources = new List<int>?[states + 1];
        queued = new bool[states];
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
        var pair = problem.Pair(state, action);
        var knownOutcomes = counts.Outcomes(pair).Length;
        Count(state, pair, step);
        var isNew = counts.Outcomes(pair).Length > knownOutcomes;
        if (isNew)
        {
            AddSource(step.Observation, state);
        }

        if (steps >= reviewDue)
        {
            Review();
        }

        var visits = counts.Visits(pair);
        if (isNew || visits >= due[pair])
        {
            Refresh(state, pair);
            Update(state);
        }

        Spread(earned: visits < FewVisits ? (NewsSweeps * seen.Count) + FewVisits : 1);
    }

    private void Count(int state, int pair, Step<int> step)
    {
        if (stateVisits[state] == 0)
        {
            seen.Add(state);
        }

        counts.Add(pair, step.Observation);
        costs.Add(pair, step.Cost);
        stateVisits[state]++;
        steps++;
    }

    private void AddSource(int state, int source)
    {
        sources[state] ??= [];
        if (!sources[state]!.Contains(source))
        {
            sources[state]!.Add(source);
        }
    }

    /// <summary>Updates queued states while the credit lasts, so that it ends even if the values never rest.</summary>
    private void Spread(long earned)
    {
        credit = Math.Min(credit + earned, MostSavedSweeps * seen.Count);
        while (credit > 0 && queue.Count > 0)
        {
            var stale = queue.Dequeue();
            queued[stale] = false;
            Update(stale);
            credit--;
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
                foreach (var (next, _) in counts.Outcomes(pair))
                {
                    fall = Math.Max(fall, values[state] - values[next]);
                }
            }

            Enqueue(state);
        }

        // No fall counts before the goal has been found.
        var hasFoundGoal = sources[problem.Goal] is not null;
        index.Reach = hasFoundGoal ? fall * (1 + (ReachMargin / seen.Count)) : double.PositiveInfinity;
        reviewDue = Growth * steps;
    }

    private void Refresh(int state, int pair)
    {
        var visitRate = LeastVisitRate + ((double)stateVisits[state] / episodes);
        index.SetWidths(pair, stateVisitsInRun: problem.Episodes * visitRate);
        due[pair] = Growth * counts.Visits(pair);
    }

    private void Update(int state)
    {
        var (action, value) = index.Best(state, values);
        policy[state] = action;
        if (Math.Abs(value - values[state]) > Tolerance * costs[problem.Pair(state, action)])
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
