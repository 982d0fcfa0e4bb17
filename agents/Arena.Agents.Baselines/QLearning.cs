using Arena.Agents.Shared;

namespace Arena.Agents.Baselines;

/// <summary>
/// Undiscounted Q-learning (Yu and Bertsekas, 2013), as the paper runs it:
/// Q(s, a) += (c + min Q(s', .) - Q(s, a)) / visits(s, a), from Q = 0, with ties going to the lowest action.
/// </summary>
[Agent("q-learning", "Q-learning with step size 1/visits and decaying epsilon-greedy exploration.")]
internal sealed class QLearning(TabularProblem problem, ExplorationOptions options, RandomSource random) : ITabularAgent
{
    private readonly Exploration exploration = new(options, random);
    private readonly double[] q = new double[problem.PairCount];
    private readonly double[] visits = new double[problem.PairCount];
    private readonly int[] greedy = new int[problem.StateCount];
    private readonly double[] values = new double[problem.StateCount + 1];

    public void BeginEpisode(int episode) => exploration.BeginEpisode(episode);

    public int Act(int state) => exploration.ExploresNow() ? random.Next(problem.ActionCount(state)) : greedy[state];

    public void Observe(int state, int action, Step<int> step)
    {
        var pair = problem.Pair(state, action);
        q[pair] += (step.Cost + values[step.Observation] - q[pair]) / ++visits[pair];

        var row = q.AsSpan(problem.FirstPair[state], problem.ActionCount(state));
        var best = 0;
        for (var other = 1; other < row.Length; other++)
        {
            best = row[other] < row[best] ? other : best;
        }

        (greedy[state], values[state]) = (best, row[best]);
    }
}
