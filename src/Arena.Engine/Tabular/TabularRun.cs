namespace Arena.Engine;

/// <summary>A scored run of a stochastic shortest path problem.</summary>
public sealed class TabularRun : ScoredRun
{
    private readonly ITabularEnvironment environment;
    private readonly RunLoop<int, TabularReferee> loop;
    private readonly TabularProblem truth;
    private PermutedTable? permuted;

    private TabularRun(ITabularEnvironment environment, RunContext context)
        : base(context)
    {
        this.environment = environment;
        truth = Checked(environment.Problem);
        if (truth.Costs.IsDefault || (truth.Costs.Length != 0 && truth.Costs.Length != truth.PairCount))
        {
            throw new RuleException($"its Problem must have no Costs, or one for each of its {truth.PairCount} pairs");
        }

        Card.Taken = context.SharedCard?.Taken ?? new bool[truth.PairCount];
        var permutation = ScaledPermutation.Draw(truth.FirstPair.AsSpan(), context);
        permuted = permutation is null ? null : PermutedBy(permutation);
        var coupled = context.Coupling == Coupling.Pairs ? new CoupledEnvironment(environment, context) : environment;
        var played = context.Trace is null ? coupled : new TracedTabularEnvironment(coupled, this);
        loop = new(played, new(environment, truth, context, Card, permutation), truth, Card);
    }

    /// <inheritdoc/>
    public override TabularProblem Problem => permuted?.Problem ?? truth;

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

    /// <summary>What the agent sees for a cost of 1.</summary>
    internal double Unit => permuted?.Unit ?? 1;

    /// <summary>The most that the agent sees a step cost; null with no model.</summary>
    internal double? MaxCost => Unit * SolvedModel?.MaxCost;

    /// <summary>Tests views of the model in force; null with no model.</summary>
    internal ViewSolver? ViewSolver => SolvedModel?.ViewSolver(truth.StepLimit);

    /// <summary>The present state, as the agent sees it.</summary>
    internal int State => permuted is null ? loop.Referee.State : permuted.ShownState(loop.Referee.State);

    internal override StatementForm StatementForm => new(Problem.FirstPair, isOfFlow: false, permuted?.Permutation);

    internal override (int States, int Pairs) Size => (truth.StateCount, truth.PairCount);

    internal override SspModel? Model => environment.Model;

    private protected override RunLoop Loop => loop;

    private SspOracle? SolvedModel => Model is null ? null : SspOracle.For(Model, truth, Context.Oracles);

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
    /// Starts an episode, and returns its first state. An open episode that has had a step is cut off and charged.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run is over.</exception>
    /// <exception cref="InputException">The model has a trap, in which regret would be infinite.</exception>
    public int Reset()
    {
        loop.Reset();
        return State;
    }

    /// <summary>Takes an action, and charges its regret.</summary>
    /// <exception cref="InvalidOperationException">No episode is open, or the action is illegal.</exception>
    public Step<int> Step(int action) =>
        permuted is null ? loop.Step(action)
            : permuted.Show(loop.Step(permuted.TrueAction(loop.Referee.State, action)));

    /// <summary>The states keep their order, which is all that the referee knows of the permutation.</summary>
    internal override void ShowFeatures()
    {
        if (permuted is not null && !Context.ShowsFeatures)
        {
            Context = Context with { ShowsFeatures = true };
            permuted = PermutedBy(ScaledPermutation.Draw(truth.FirstPair.AsSpan(), Context)!);
        }
    }

    internal override void ShowThrough(ViewRequest request) => Card.View = View = new(this, request);

    internal override Stepper<int> CreateStepper(RunCopies copies, EnvironmentHandle handle)
    {
        var real = new TabularStepper(copies, handle, Problem);
        return View is null ? real : new ViewStepper(real, View);
    }

    internal override IAgent CreateOptimalAgent() => new OptimalPolicy(this);

    internal override IAgent CreateAuditor() => new TabularAuditor(this, CreateAgentRandom());

    internal override Model? FirstModel() => ModelOf(episode: 0);

    internal override IEnumerable<PolicyChoice> ChoicesOf(double[] weights) =>
        from state in Enumerable.Range(0, truth.StateCount)
        from action in Enumerable.Range(0, truth.ActionCount(state))
        let pair = truth.Pair(state, action)
        where weights[pair] > 0
        select new PolicyChoice(
            Model?.Labels.State(state) ?? $"{state}",
            Model?.Labels.Action(state, action) ?? $"{action}",
            weights[pair],
            Oracle?.Gaps[pair]);

    internal override EnvironmentDescription Describe()
    {
        var oracles = EnvironmentDescription.SolveModels(
            Problem.Episodes, ModelOf, model => SspOracle.For(model, truth, Context.Oracles));
        return new(truth, truth.StateCount, truth.PairCount, oracles)
        {
            Hardness = oracles is [SspOracle first, ..] ? TabularHardness.Of(first, truth.Costs.IsEmpty) : [],
        };
    }

    internal override double? TryRandomPlay(long budget)
    {
        Reset();
        using var pause = Context.Position.SetUp();
        return Oracle!.RandomPlay(truth.StepLimit).MeanRegretOfEpisode(budget, Context.Streams.ForRandomPlay);
    }

    /// <summary>Nobody need try giving up, whose cost is known.</summary>
    internal override long UnchosenActions()
    {
        const int Bits = 63;
        var offered = 0L;
        var chosen = 0L;
        var givingUp = Model?.GiveUpCost is null ? 0 : 1;
        for (var state = 0; state < truth.StateCount; state++)
        {
            var taken = Card.Taken.AsSpan(truth.FirstPair[state], truth.ActionCount(state));
            for (int action = 0, count = taken.Contains(true) ? taken.Length : 0; action < count; action++)
            {
                var shown = permuted?.ShownAction(state, action) ?? action;
                var bit = shown < Bits ? 1L << shown : 0;
                offered |= action < count - givingUp ? bit : 0;
                chosen |= taken[action] ? bit : 0;
            }
        }

        return offered & ~chosen;
    }

    private protected override ScoredRun ResumeIn(RunContext context)
    {
        var resumed = new TabularRun(environment, context);
        resumed.loop.BeginIn(loop.Referee.State);
        return resumed;
    }

    private protected override IAgent BehindPermutation(IAgent agent) =>
        permuted?.Behind((ITabularAgent)agent) ?? agent;

    private SspModel? ModelOf(int episode)
    {
        environment.Reset(episode);
        return environment.Model;
    }

    private PermutedTable PermutedBy(ScaledPermutation permutation) =>
        new(truth, permutation, showsFeatures: Context.ShowsFeatures || !Context.Variation.HasFlag(Variation.Order));

    private sealed class OptimalPolicy(TabularRun run) : ITabularAgent
    {
        public int Act(int state)
        {
            var policy = run.Oracle!.Policy;
            if (run.permuted is not { } permuted)
            {
                return policy[state];
            }

            var trueState = permuted.TrueState(state);
            return permuted.ShownAction(trueState, policy[trueState]);
        }

        public void Observe(int state, int action, Step<int> step)
        {
        }

        public bool TryCopyPolicy(Span<double> weights) => run.Problem.WritePolicy(Act, weights);
    }
}
