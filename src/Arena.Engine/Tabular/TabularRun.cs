namespace Arena.Engine;

/// <summary>A scored run of a stochastic shortest path problem.</summary>
public sealed class TabularRun : ScoredRun
{
    private readonly ITabularEnvironment environment;
    private readonly RunLoop<int, TabularReferee> loop;

    private TabularRun(ITabularEnvironment environment, RunContext context)
        : base(context)
    {
        this.environment = environment;
        Problem = Checked(environment.Problem);
        if (Problem.Costs.IsDefault || (Problem.Costs.Length != 0 && Problem.Costs.Length != Problem.PairCount))
        {
            throw new RuleException(
                $"its Problem must have no Costs, or one for each of its {Problem.PairCount} pairs");
        }

        loop = new(environment, new(environment, Problem, context.Oracles, Card), Problem, Card);
    }

    /// <inheritdoc/>
    public override TabularProblem Problem { get; }

    internal static ProblemKind Tabular { get; } = new(
        Name: "Tabular",
        Problems: "tabular problems",
        Observation: "one sampled transition",
        typeof(TabularProblem),
        typeof(ITabularEnvironment),
        typeof(ITabularAgent),
        (environment, context) => new TabularRun((ITabularEnvironment)environment, context));

    internal override ProblemKind Kind => Tabular;

    /// <summary>That of the model in force; null with no model, and before the first episode.</summary>
    internal SspOracle? Oracle => loop.Referee.Oracle;

    private protected override Model? Model => environment.Model;

    private protected override RunLoop Loop => loop;

    /// <summary>Starts a run of a tabular environment plugin.</summary>
    /// <inheritdoc cref="ScoredRun.Start"/>
    public static new TabularRun Start(string environment, object? options = null, RunSetup? setup = null) =>
        (TabularRun)StandaloneRuns.OfPlugin(environment, options, setup, Tabular);

    /// <summary>Starts a run of an environment of one's own, which is disposed with the run.</summary>
    /// <param name="create">Makes the environment from the stream that a tournament would give it.</param>
    /// <param name="setup">The episodes, the seed and so on.</param>
    public static TabularRun Of(Func<RandomSource, ITabularEnvironment> create, RunSetup? setup = null) =>
        (TabularRun)StandaloneRuns.OfObject(create, setup, Tabular);

    /// <inheritdoc/>
    public override ITabularAgent CreateAgent(string agent, object? options = null) =>
        (ITabularAgent)base.CreateAgent(agent, options);

    /// <summary>
    /// Starts an episode, and returns its first state. An open episode ends as truncated, unless it has had no step.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run is over.</exception>
    /// <exception cref="InputException">The model has a trap, in which regret would be infinite.</exception>
    public int Reset() => loop.Reset();

    /// <summary>Takes an action, and charges its regret.</summary>
    /// <exception cref="InvalidOperationException">No episode is open, or the action is illegal.</exception>
    public Step<int> Step(int action) => loop.Step(action);

    internal override IAgent CreateOptimalAgent() => new OptimalPolicy(this);

    internal override IAgent CreateAuditor() => new TabularAuditor(this, CreateAgentRandom());

    internal override RunDriver CreateDriver() => new TabularDriver(this, environment);

    internal override EnvironmentDescription Describe()
    {
        SspModel? ModelOf(int episode)
        {
            environment.Reset(episode);
            return environment.Model;
        }

        var oracles = EnvironmentDescription.SolveModels(
            Problem.Episodes, ModelOf, model => SspOracle.For(model, Problem, Context.Oracles));
        return new(Problem, Problem.StateCount, Problem.PairCount, oracles);
    }

    private sealed class OptimalPolicy(TabularRun run) : ITabularAgent
    {
        public int Act(int state) => run.Oracle!.Policy[state];

        public void Observe(int state, int action, Step<int> step)
        {
        }
    }
}
