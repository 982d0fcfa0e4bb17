namespace Arena.Engine;

/// <summary>A scored run of a positive system. A state that it returns is valid until the second step after.</summary>
public sealed class PositiveRun : ScoredRun
{
    private readonly IPositiveEnvironment environment;
    private readonly RunLoop<ReadOnlySpan<double>, PositiveReferee> loop;
    private readonly PositiveProblem truth;
    private readonly PermutedPlant? permuted;
    private readonly GuaranteeLog guarantees;

    private PositiveRun(IPositiveEnvironment environment, RunContext context)
        : base(context)
    {
        this.environment = environment;
        var counted = Checked(environment.Problem);
        truth = !context.IsContinuing
            ? counted
            : counted with { IsContinuing = true, Episodes = 1, StepLimit = context.Episodes };
        var permutation = ScaledPermutation.Draw(truth.FirstInput.AsSpan(), context);
        permuted = permutation is null ? null : new(truth, permutation);
        Problem = permuted?.Problem ?? truth;
        guarantees = new(this);
        var played = context.Trace is null ? environment : new TracedPositiveEnvironment(environment, this);
        if (context.IsContinuing)
        {
            environment.BeginContinuing();
            context.Position.CountsSteps = true;
            played = new ContinuingOperation.Plant(played);
        }

        loop = new(played, new(environment, truth, context, Card, permutation, guarantees), counted, Card);
    }

    /// <inheritdoc/>
    public override PositiveProblem Problem { get; }

    internal static ProblemKind Positive { get; } = new(
        Name: "Positive",
        Problems: "positive systems",
        Observation: "the whole flow vector",
        typeof(PositiveProblem),
        typeof(IPositiveEnvironment),
        typeof(IPositiveAgent),
        (environment, context) => new PositiveRun((IPositiveEnvironment)environment, context));

    internal override ProblemKind Kind => Positive;

    /// <summary>That of the model in force; null with no model, and before the first episode.</summary>
    internal PositiveOracle? Oracle => loop.Referee.Oracle;

    /// <summary>The present state in the order of the environment, whatever the agent is shown.</summary>
    internal ReadOnlySpan<double> TrueState => loop.Referee.State;

    internal override int StepWork => Problem.StateCount;

    /// <summary>The present state, as the agent sees it.</summary>
    internal ReadOnlySpan<double> State => permuted is null ? TrueState : permuted.ShownState(TrueState);

    internal override StatementForm StatementForm => new(Problem.FirstInput, isOfFlow: true, permuted?.Permutation);

    internal override (int States, int Pairs) Size => (truth.StateCount, truth.StateCount + truth.InputCount);

    internal override PositiveModel? Model => environment.Model;

    private protected override RunLoop Loop => loop;

    /// <summary>A large network has both expensive steps and long episodes. This allows one about a second.</summary>
    private protected override int FirstTrialBudgets => 100;

    /// <summary>Starts a run of a positive environment plugin.</summary>
    /// <inheritdoc cref="ScoredRun.Start"/>
    public static new PositiveRun Start(string environment, object? options = null, RunSetup? setup = null) =>
        (PositiveRun)StandaloneRuns.OfPlugin(environment, options, setup, Positive);

    /// <inheritdoc cref="TabularRun.Of"/>
    public static PositiveRun Of(Func<RandomSource, IPositiveEnvironment> create, RunSetup? setup = null) =>
        (PositiveRun)StandaloneRuns.OfObject(create, setup, Positive);

    /// <inheritdoc/>
    public override IPositiveAgent CreateAgent(string agent, object? options = null) =>
        (IPositiveAgent)base.CreateAgent(agent, options);

    /// <inheritdoc cref="TabularRun.Reset"/>
    public ReadOnlySpan<double> Reset()
    {
        loop.Reset();
        return State;
    }

    /// <summary>Applies the input u, and charges its regret.</summary>
    /// <exception cref="InvalidOperationException">No episode is open, or the input is infeasible.</exception>
    public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> input)
    {
        var step = loop.Step(permuted is null ? input : permuted.TrueInput(input));
        if (truth.IsContinuing)
        {
            step = ContinuingOperation.Shown(step, IsOver);
            if (!IsOver)
            {
                loop.Reset();
            }
        }

        return permuted is null ? step : permuted.Show(step);
    }

    internal override void ReviewEstimate(IAgent agent) => guarantees.Review((IPositiveAgent)BehindPermutation(agent));

    internal override Stepper CreateStepper(RunCopies copies, EnvironmentHandle handle) =>
        new PositiveStepper(copies, handle, Problem);

    internal override IAgent CreateOptimalAgent() => new OptimalGain(this);

    internal override IAgent CreateAuditor() => new PositiveAuditor(this, environment, CreateAgentRandom());

    internal override Model? FirstModel() => ModelOf(episode: 0);

    internal override IEnumerable<PolicyChoice> ChoicesOf(double[] weights)
    {
        var names = new ChoiceNames(Model?.Labels);
        for (var block = 0; block < truth.StateCount; block++)
        {
            var unused = 1.0;
            for (var j = truth.FirstInput[block]; j < truth.FirstInput[block + 1]; j++)
            {
                unused -= weights[j];
                if (weights[j] > 0)
                {
                    var regret = Oracle?.Gaps[truth.StateCount + j];
                    yield return new(names.Block(block), names.Input(j), weights[j], regret);
                }
            }

            if (unused > HardnessMeasures.Tie)
            {
                yield return new(names.Block(block), names.Idle(block), unused, Oracle?.Gaps[block]);
            }
        }
    }

    internal override EnvironmentDescription Describe()
    {
        var oracles = EnvironmentDescription.SolveModels(
            Context.Episodes, ModelOf, model => PositiveOracle.For(model, truth, Context.Oracles));
        return new(truth, truth.StateCount, truth.InputCount, oracles)
        {
            Hardness = oracles is [PositiveOracle first, ..] ? PositiveHardness.Of(first) : [],
        };
    }

    /// <summary>Takes real steps, as the disturbance may be most of what random play pays for.</summary>
    internal override double? TryRandomPlay(long budget)
    {
        var policy = new RandomGains(truth, Context.Streams.ForRandomPlay);
        while (!IsOver && Steps < budget)
        {
            loop.Follow(policy, maxSteps: budget);
        }

        return Episode == 0 ? null : Card.Regret / Episode;
    }

    private protected override ScoredRun ResumeIn(RunContext context)
    {
        var resumed = new PositiveRun(environment, context);
        resumed.loop.BeginIn(loop.Referee.State);
        return resumed;
    }

    private protected override IAgent BehindPermutation(IAgent agent)
    {
        var ofTruth = permuted?.Behind((IPositiveAgent)agent) ?? (IPositiveAgent)agent;
        return truth.IsContinuing ? new ContinuingOperation.Controller(ofTruth, this) : ofTruth;
    }

    /// <summary>Follows x0 with no disturbance, whose cost would otherwise pass for that of the flow.</summary>
    private protected override bool OwesMostAfter(long steps)
    {
        if (truth.IsContinuing)
        {
            return false;
        }

        var oracle = Oracle!;
        var half = oracle.StartValue / 2;
        double[] state = [.. oracle.Model.Start];
        var next = new double[state.Length];
        var input = new double[Problem.InputCount];
        for (var step = 0; step < steps && oracle.ValueOf(state) > half; step++)
        {
            truth.ApplyGain(oracle.Policy, state, input);
            oracle.Model.Advance(state, input, next);
            (state, next) = (next, state);
        }

        return oracle.ValueOf(state) > half;
    }

    private PositiveModel? ModelOf(int episode)
    {
        environment.Reset(episode);
        return environment.Model;
    }

    private sealed class OptimalGain(PositiveRun run) : IPositiveAgent
    {
        private readonly double[] input = new double[run.Problem.InputCount];

        public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
        {
            var permuted = run.permuted;
            run.truth.ApplyGain(run.Oracle!.Policy, permuted is null ? state : permuted.TrueState(state), input);
            return permuted is null ? input : permuted.ShownInput(input);
        }

        public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
        {
        }

        public bool TryCopyPolicy(Span<double> weights)
        {
            var shares = new double[weights.Length];
            run.truth.WritePolicy(run.Oracle!.Policy, shares);
            (run.permuted is null ? shares : run.permuted.ShownInput(shares)).CopyTo(weights);
            return true;
        }
    }
}
