using System.Runtime.CompilerServices;
using Arena.Toolkit;

namespace Arena.Agents.Baselines;

/// <summary>
/// Undiscounted Q-learning: Yu and Bertsekas (2013), "On Boundedness of Q-Learning Iterates for Stochastic Shortest
/// Path Problems", https://doi.org/10.1287/moor.1120.0562, as Bencherki and Rantzer run it.
/// Q(s, a) += (c + min Q(s', .) - Q(s, a)) / visits(s, a), from Q = 0, with ties going to the lowest action.
/// </summary>
[Agent("q-learning", "Q-learning with step size 1/visits and decaying epsilon-greedy exploration.")]
internal sealed class QLearning(TabularProblem problem, ExplorationOptions options, RandomSource random) : ITabularAgent
{
    private readonly Exploration exploration = new(options, random);
    private readonly QTable q = new(problem);
    private readonly double[] visits = new double[problem.PairCount];

    public void BeginEpisode(int episode) => exploration.BeginEpisode(episode);

    public int Act(int state) =>
        exploration.ExploresNow() ? random.Next(problem.ActionCount(state)) : q.BestAction(state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int state, int action, Step<int> step)
    {
        var pair = problem.Pair(state, action);
        var n = visits[pair] + 1;
        visits[pair] = n;

        var estimate = q[pair];
        var target = step.Cost + q.Values[step.Observation];
        var error = target - estimate;
        q.Set(state, pair, estimate + (error / n));
    }

    public bool TryCopyPolicy(Span<double> weights) => q.WritePolicy(weights);

    public bool TryCopyQValues(Span<double> values) => q.WriteValues(values);
}
