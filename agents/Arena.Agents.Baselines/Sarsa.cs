using Arena.Toolkit;

namespace Arena.Agents.Baselines;

internal sealed class SarsaOptions : ExplorationOptions
{
    public SarsaOptions() => (Epsilon, Decay) = (0.00785, 0.9778);

    [Option("H: the step size at a pair's n-th visit is (H + 1) / (H + n).", Min = 0)]
    [Tune(0.3, 300, Logarithmic = true)]
    public double Horizon { get; init; } = 5.33;
}

/// <summary>Undiscounted SARSA (Rummery and Niranjan, 1994): Q(s, a) moves towards c + Q(s', a'), from Q = 0.</summary>
[Agent("sarsa", "On-policy temporal differences with decaying epsilon-greedy exploration.")]
internal sealed class Sarsa(TabularProblem problem, SarsaOptions options, RandomSource random) : ITabularAgent
{
    private readonly Exploration exploration = new(options, random);
    private readonly double[] visits = new double[problem.PairCount];
    private int? promised;

    public QTable Q { get; } = new(problem);

    public void BeginEpisode(int episode)
    {
        exploration.BeginEpisode(episode);
        promised = null;
    }

    public int Act(int state) => promised ?? Choose(state);

    public void Observe(int state, int action, Step<int> step)
    {
        promised = step.Terminated ? null : Choose(step.Observation);
        var target = step.Cost + (promised is { } next ? Q[problem.Pair(step.Observation, next)] : 0);
        var pair = problem.Pair(state, action);
        Q.Approach(state, pair, target, (options.Horizon + 1) / (options.Horizon + ++visits[pair]));
    }

    private int Choose(int state) =>
        exploration.ExploresNow() ? random.Next(problem.ActionCount(state)) : Q.Policy[state];
}
