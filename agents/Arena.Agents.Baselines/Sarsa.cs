using Arena.Toolkit;

namespace Arena.Agents.Baselines;

internal sealed class SarsaOptions : ExplorationOptions
{
    /// <summary>The defaults are those that tuning finds on ssp-suite.</summary>
    public SarsaOptions()
    {
        Epsilon = 0.00785;
        Decay = 0.9778;
    }

    [Option("H: the step size at a pair's n-th visit is (H + 1) / (H + n).", Min = 0)]
    [Tune(0.3, 300, Logarithmic = true)]
    public double Horizon { get; init; } = 5.33;
}

/// <summary>
/// Undiscounted SARSA: Rummery and Niranjan (1994), "On-Line Q-Learning Using Connectionist Systems"; section 6.4 of
/// Sutton and Barto, http://incompleteideas.net/book/the-book-2nd.html.
/// Q(s, a) moves towards c + Q(s', a'), from Q = 0, where a' is the action that is then taken.
/// </summary>
[Agent("sarsa", "On-policy temporal differences with decaying epsilon-greedy exploration.")]
internal sealed class Sarsa(TabularProblem problem, SarsaOptions options, RandomSource random) : ITabularAgent
{
    private readonly Exploration exploration = new(options, random);
    private readonly double[] visits = new double[problem.PairCount];

    /// <summary>a', which the last update has already drawn.</summary>
    private int? nextAction;

    public QTable Q { get; } = new(problem);

    public void BeginEpisode(int episode)
    {
        exploration.BeginEpisode(episode);
        nextAction = null;
    }

    public int Act(int state) => nextAction ?? Choose(state);

    public void Observe(int state, int action, Step<int> step)
    {
        var pair = problem.Pair(state, action);
        visits[pair]++;
        nextAction = step.Terminated ? null : Choose(step.Observation);

        var onward = nextAction is { } next ? Q[problem.Pair(step.Observation, next)] : 0;
        var target = step.Cost + onward;
        var error = target - Q[pair];
        var stepSize = (options.Horizon + 1) / (options.Horizon + visits[pair]);
        Q.Set(state, pair, Q[pair] + (stepSize * error));
    }

    public bool TryCopyPolicy(Span<double> weights) => Q.WritePolicy(weights);

    public bool TryCopyQValues(Span<double> values) => Q.WriteValues(values);

    private int Choose(int state) =>
        exploration.ExploresNow() ? random.Next(problem.ActionCount(state)) : Q.BestAction(state);
}
