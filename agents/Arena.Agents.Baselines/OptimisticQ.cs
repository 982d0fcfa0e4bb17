using Arena.Toolkit;

namespace Arena.Agents.Baselines;

internal sealed class OptimisticOptions : IPluginOptions
{
    [Option("The multiplier on the bonus.", Min = 0)]
    [Tune(1e-3, 10, Logarithmic = true)]
    public double Width { get; init; } = 0.00825;

    [Option("H: the step size at a pair's n-th visit is (H + 1) / (H + n).", Min = 0)]
    [Tune(0.3, 300, Logarithmic = true)]
    public double Horizon { get; init; } = 2.22;
}

/// <summary>
/// Greedy Q-learning with the step size and Hoeffding bonus of Jin, Allen-Zhu, Bubeck and Jordan (2018), "Is Q-learning
/// Provably Efficient?", https://arxiv.org/abs/1807.03765, undiscounted.
/// Q(s, a) moves towards max(0, c + V(s') - width * unit * sqrt(ln(1 + t) / n)), from Q = 0, after t steps in all.
/// </summary>
[Agent("optimistic-q", "Greedy Q-learning with a confidence bonus.")]
internal sealed class OptimisticQ(TabularProblem problem, OptimisticOptions options) : ITabularAgent
{
    private readonly double[] visits = new double[problem.PairCount];
    private double steps;
    private double paid;

    public QTable Q { get; } = new(problem);

    public int Act(int state) => Q.BestAction(state);

    public void Observe(int state, int action, Step<int> step)
    {
        var pair = problem.Pair(state, action);
        visits[pair]++;
        steps++;
        paid += step.Cost;

        // The unit is the mean cost of a step so far.
        var unit = paid / steps;
        var bonus = options.Width * unit * Math.Sqrt(Math.Log(1 + steps) / visits[pair]);
        var target = Math.Max(0, step.Cost + Q.Values[step.Observation] - bonus);
        var error = target - Q[pair];
        var stepSize = (options.Horizon + 1) / (options.Horizon + visits[pair]);
        Q.Set(state, pair, Q[pair] + (stepSize * error));
    }

    public bool TryCopyPolicy(Span<double> weights) => Q.WritePolicy(weights);

    public bool TryCopyQValues(Span<double> values) => Q.WriteValues(values);
}
