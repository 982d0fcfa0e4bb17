using Arena.Toolkit;

namespace Arena.Agents.Published;

/// <summary>What the published learners share: they count steps and learn costs in the same way.</summary>
internal abstract class CountingLearner(TabularProblem problem) : ITabularAgent
{
    private double bound;

    protected TabularProblem Problem => problem;

    protected TransitionCounts Counts { get; } = new(problem);

    protected StepCosts Costs { get; } = new(problem);

    /// <summary>B, the bound on V*, which no learner is told. It starts at the unit of cost.</summary>
    protected double Bound => Math.Max(bound, Costs.Unit);

    public virtual void BeginEpisode(int episode)
    {
    }

    public abstract int Act(int state);

    public virtual void Observe(int state, int action, Step<int> step)
    {
        var pair = problem.Pair(state, action);
        Costs.Add(pair, step.Cost);
        Counts.Add(pair, step.Observation);
        Learn(state, pair, step.Observation, Counts.Visits(pair));
    }

    public bool TryCopyPolicy(Span<double> weights) => problem.WritePolicy(Recommend, weights);

    public bool TryCopyQValues(Span<double> q)
    {
        for (var pair = 0; pair < q.Length; pair++)
        {
            q[pair] = PlannedQ(pair);
        }

        return true;
    }

    /// <summary>The action of its present plan. It must change nothing.</summary>
    protected abstract int Recommend(int state);

    /// <summary>The Q of its present plan, with any bonus; NaN if it has none.</summary>
    protected abstract double PlannedQ(int pair);

    /// <summary>Follows a step that has just been counted.</summary>
    protected abstract void Learn(int state, int pair, int next, long visits);

    /// <summary>Makes B at least a value.</summary>
    protected void RaiseBoundTo(double value) => bound = Math.Max(bound, value);

    /// <summary>Makes B twice a value that exceeds it.</summary>
    protected void RaiseBound(double value)
    {
        if (value > Bound)
        {
            bound = 2 * value;
        }
    }
}
