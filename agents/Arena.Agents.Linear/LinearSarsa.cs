using Arena.Toolkit;

namespace Arena.Agents.Linear;

internal sealed class LinearSarsaOptions : ExplorationOptions, IPluginOptions, IBasisOptions
{
    [Option("H: the step size at a feature's n-th use is (H + 1) / (H + n).", Min = 0)]
    [Tune(1, 100_000, Logarithmic = true)]
    public double Horizon { get; init; } = 1000;

    [Option(IBasisOptions.KindHelp)]
    public BasisKind Basis { get; init; }

    [Option(IBasisOptions.TilingsHelp, Min = 1, Max = 64)]
    public int Tilings { get; init; } = 8;

    [Option(IBasisOptions.TilesHelp, Min = 1, Max = 1000)]
    [Tune(2, 16, Logarithmic = true)]
    public int Tiles { get; init; } = 6;

    public bool UsesFeatures => true;
}

/// <summary>
/// Undiscounted semi-gradient SARSA: section 10.1 of Sutton and Barto,
/// http://incompleteideas.net/book/the-book-2nd.html. With Q(s, a) = w'phi(s, a) and w = 0 at first,
/// w += stepSize (c + Q(s', a') - Q(s, a)) phi / |phi|^2. Each weight has its own step size, which falls with its uses.
/// So on one-hot features it is the learner sarsa.
/// </summary>
[Agent("linear-sarsa", "SARSA with a linear function of features, and decaying epsilon-greedy exploration.")]
internal sealed class LinearSarsa : ITabularAgent
{
    private readonly TabularProblem problem;
    private readonly LinearSarsaOptions options;
    private readonly RandomSource random;
    private readonly Exploration exploration;
    private readonly Basis basis;
    private readonly double[][] weights;
    private readonly double[][] uses;
    private readonly Func<int, int, double> estimate;

    /// <summary>a', which the last update has already drawn.</summary>
    private int? nextAction;

    public LinearSarsa(TabularProblem problem, LinearSarsaOptions options, RandomSource random)
    {
        this.problem = problem;
        this.options = options;
        this.random = random;
        exploration = new(options, random);
        basis = new(problem, options);
        estimate = Q;
        weights = [.. Enumerable.Range(0, basis.Blocks).Select(_ => new double[basis.Size])];
        uses = [.. Enumerable.Range(0, basis.Blocks).Select(_ => new double[basis.Size])];
    }

    public void BeginEpisode(int episode)
    {
        exploration.BeginEpisode(episode);
        nextAction = null;
    }

    public int Act(int state) => nextAction ?? Choose(state);

    public void Observe(int state, int action, Step<int> step)
    {
        nextAction = step.Terminated ? null : Choose(step.Observation);
        var onward = nextAction is { } next ? Q(step.Observation, next) : 0;
        var target = step.Cost + onward;
        var error = target - Q(state, action);

        var phi = basis.Of(state, action);
        var block = basis.BlockOf(action);
        var squaredLength = 0.0;
        foreach (var value in phi.Values)
        {
            squaredLength += value * value;
        }

        for (var k = 0; k < phi.Indices.Length; k++)
        {
            var index = phi.Indices[k];
            uses[block][index]++;
            var stepSize = (options.Horizon + 1) / (options.Horizon + uses[block][index]);
            weights[block][index] += stepSize * error * (phi.Values[k] / squaredLength);
        }
    }

    public double Q(int state, int action) => basis.Of(state, action).Dot(weights[basis.BlockOf(action)]);

    public bool TryCopyPolicy(Span<double> chances) =>
        problem.WritePolicy(state => LinearStatements.Greedy(problem, state, estimate), chances);

    public bool TryCopyQValues(Span<double> values) => LinearStatements.WriteValues(problem, estimate, values);

    private int Choose(int state) => exploration.ExploresNow()
        ? random.Next(problem.ActionCount(state))
        : LinearStatements.Greedy(problem, state, estimate);
}
