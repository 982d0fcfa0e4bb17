using Arena.Hosting;

namespace Arena.Engine;

/// <summary>
/// One environment under a referee, for a number of episodes. Hand it an agent with <see cref="Play"/>, as a tournament
/// does, or call Reset and Step on a <see cref="TabularRun"/> or a <see cref="PositiveRun"/>. The numbers are the same.
/// </summary>
/// <remarks>
/// An illegal action or step throws <see cref="InvalidOperationException"/>, and ends the run as it would in a
/// tournament. A run is for one thread. Its totals are in the environment's own unit of cost, whatever unit
/// <see cref="RunSetup.Vary"/> shows to the agent.
/// </remarks>
public abstract class ScoredRun : IDisposable
{
    private readonly List<IDisposable> owned = [];

    private protected ScoredRun(RunContext context)
    {
        Context = context;
        Card = context.SharedCard ?? new(context.Checkpoints, context.Position);
    }

    /// <summary>What agents are told.</summary>
    public abstract Problem Problem { get; }

    /// <summary>Whether the environment states its model, without which there is no regret.</summary>
    public bool HasModel => Model is not null;

    /// <summary>The regret of all steps so far, and <see cref="Unfinished"/>; NaN with no model.</summary>
    public double Regret => HasModel ? Card.Regret + Loop.OpenRegret : double.NaN;

    /// <summary>
    /// The charge for the episodes that were cut off: the regret of finishing them by random play. With no model it is
    /// the cost of that play, and is part of <see cref="Cost"/>.
    /// </summary>
    public double Unfinished => Card.Unfinished;

    /// <summary>The cost less the optimal cost, over the episodes that have ended; NaN with no model.</summary>
    public double Realized => HasModel ? Card.Realized : double.NaN;

    /// <summary>The cost of all steps so far.</summary>
    public double Cost => Card.Cost + Loop.OpenCost;

    /// <summary>The number of steps so far.</summary>
    public long Steps => Card.Steps + Loop.OpenSteps;

    /// <summary>
    /// The number of episodes that have ended, which is also the number of the present or next one. In a continuing
    /// run, each step counts as one.
    /// </summary>
    public int Episode => Card.Episodes;

    /// <summary>The number of episodes that were cut off short of the goal.</summary>
    public int Truncated => Card.Truncated;

    /// <summary>Whether the last episode has ended.</summary>
    public bool IsOver => Card.Episodes == Context.Episodes;

    internal Scorecard Card { get; }

    internal RunContext Context { get; private protected set; }

    internal abstract ProblemKind Kind { get; }

    /// <summary>The form in which its agent sees an SSP; null for the SSP itself.</summary>
    internal View? View { get; private protected set; }

    /// <summary><see cref="Problem"/>, in the form of any view.</summary>
    internal Problem ShownProblem => View?.Problem ?? Problem;

    /// <inheritdoc cref="RunLoop.OpenSteps"/>
    internal int OpenSteps => Loop.OpenSteps;

    /// <summary>About how much arithmetic a step takes, with that of a small model as 1.</summary>
    internal virtual int StepWork => 1;

    /// <summary>The stream that was last made for an agent.</summary>
    internal RandomSource? AgentRandom { get; private set; }

    internal abstract StatementForm StatementForm { get; }

    /// <summary>The number of states, and of state-action pairs or of the choices of all blocks.</summary>
    internal abstract (int States, int Pairs) Size { get; }

    /// <summary>The model that the environment has in force.</summary>
    internal abstract Model? Model { get; }

    private protected abstract RunLoop Loop { get; }

    /// <summary>How many times its budget a trial of the optimal policy may spend on its first episode.</summary>
    private protected virtual int FirstTrialBudgets => 1;

    /// <summary>Starts a run of an environment plugin of any kind.</summary>
    /// <param name="environment">A name that <c>arena list</c> shows, or the path of a DLL.</param>
    /// <param name="options">What <c>with:</c> would hold, as in <c>new { rows = 3 }</c> or as a dictionary.</param>
    /// <param name="setup">The episodes, the seed and so on.</param>
    /// <exception cref="InputException">There is no such environment, or an option is wrong.</exception>
    public static ScoredRun Start(string environment, object? options = null, RunSetup? setup = null) =>
        StandaloneRuns.OfPlugin(environment, options, setup, kind: null);

    /// <summary>Makes an agent for this run, as a tournament would. It is disposed with the run.</summary>
    /// <param name="agent">A name that <c>arena list</c> shows, or the path of a DLL or a source file.</param>
    /// <param name="options">What <c>with:</c> would hold, as in <c>new { epsilon = 0.1 }</c>.</param>
    /// <exception cref="InputException">
    /// There is no such agent for this kind of problem, or an option is wrong.
    /// </exception>
    /// <exception cref="DeclinedException">The agent declines this problem.</exception>
    public virtual IAgent CreateAgent(string agent, object? options = null)
    {
        var request = StandaloneRuns.Request(agent, options, PluginRole.Agent);
        if (OptimalAgent.IsRequested(request))
        {
            return HasModel ? CreateOptimalAgent() : throw new DeclinedException("the environment states no model");
        }

        var container = StandaloneRuns.ContainerOf(request, Kind, Context.Host);
        Own(container);
        return CreateAgent(container);
    }

    /// <summary>The stream that a tournament would give this run's agent, from its start.</summary>
    public RandomSource CreateAgentRandom() => AgentRandom = Context.Streams.ForAgent();

    /// <summary>Lets an agent play all the episodes that remain.</summary>
    /// <exception cref="ArgumentException">The agent does not play this kind of problem.</exception>
    public void Play(IAgent agent)
    {
        ArgumentNullException.ThrowIfNull(agent);
        if (!Kind.AgentContract.IsInstanceOfType(agent))
        {
            throw new ArgumentException(
                $"{agent.GetType().Name} is no {Kind.AgentContract.Name}, so it cannot play {Kind.Problems}.");
        }

        if (agent is not IRemoteAgent && View is null)
        {
            Loop.Play(BehindPermutation(agent));
            return;
        }

        var remote = agent as IRemoteAgent;
        try
        {
            var copies = new RunCopies(this, ScoredEnvironments.All);
            CreateStepper(copies, copies.Add(origin: "")).Play(agent);
            remote?.EndRun();
        }
        catch (Exception fault) when (fault is RuleException or InputException && remote?.LastMessages is { } messages)
        {
            throw new InputException(fault.Message + messages);
        }
    }

    /// <summary>Disposes the environment, and the agents that this run has made.</summary>
    public void Dispose()
    {
        // Instances were put first, so that each goes before the cache that it may use.
        var parts = owned.ToArray();
        owned.Clear();
        Array.ForEach(parts, part => part.Dispose());
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts a run that owns its environment.</summary>
    internal static ScoredRun Begin(ProblemKind kind, RunContext context)
    {
        if (context.IsContinuing && kind != PositiveRun.Positive)
        {
            throw new InputException("steps is for positive systems. A run of an SSP has episodes.");
        }

        var environment = context.CreateEnvironment(context.EnvironmentRandom);
        var run = kind.StartRun(environment, context);
        run.OwnInstance(environment);
        return run;
    }

    /// <summary>
    /// Starts a copy that plays the same instance with streams of its own, and is disposed with this run. A scored copy
    /// spends this run's episodes, and adds to its totals. Any other has no last episode.
    /// </summary>
    internal ScoredRun StartCopy(int number, bool isScored)
    {
        using var pause = Context.Position.SetUp();
        var streams = Context.Streams.OfCopy(number);
        var context = Context with
        {
            Streams = streams,
            EnvironmentRandom = streams.ForEnvironment(),
            SharedCard = isScored ? Card : null,
            Checkpoints = isScored ? Context.Checkpoints : [int.MaxValue],
            IsContinuing = isScored && Context.IsContinuing,
            Trace = isScored ? Context.Trace : null,
        };
        return OwnInstance(Begin(Kind, context));
    }

    /// <summary>
    /// Gives the environment, which has been reset and not stepped, to a run that goes on from that start with totals
    /// of its own. This run must not be stepped again.
    /// </summary>
    internal ScoredRun HandOverUnscored()
    {
        using var pause = Context.Position.SetUp();
        return ResumeIn(Context with
        {
            SharedCard = null,
            Checkpoints = [int.MaxValue],
            IsContinuing = false,
            Trace = null,
            Coupling = default,
        });
    }

    internal IAgent CreateAgent(PluginContainer container)
    {
        if (container.UsesFeatures)
        {
            ShowFeatures();
        }

        return OwnInstance((IAgent)container.Create(ShownProblem, CreateAgentRandom()));
    }

    /// <summary>Makes <see cref="Problem"/> the one for an agent that uses features. Call it before any step.</summary>
    internal virtual void ShowFeatures()
    {
    }

    /// <summary>Has an SSP shown in another form. Call it before the agent is made.</summary>
    internal virtual void ShowThrough(ViewRequest request)
    {
    }

    /// <summary>What steps one of a learner's environments, in the form of any view.</summary>
    internal abstract Stepper CreateStepper(RunCopies copies, EnvironmentHandle handle);

    /// <summary>Takes the policy and the Q values of an agent that drives the run, after a checkpoint.</summary>
    internal void AskForStatements(IAgent agent) => Card.Statements?.Ask(View?.Translating(agent) ?? agent);

    /// <summary>Takes its estimate of a positive system.</summary>
    internal virtual void ReviewEstimate(IAgent agent)
    {
    }

    /// <summary>The agent that follows the optimal policy of the model in force.</summary>
    internal abstract IAgent CreateOptimalAgent();

    /// <summary>The agent of <c>arena check</c>, which fails the run where steps contradict the stated model.</summary>
    internal abstract IAgent CreateAuditor();

    /// <inheritdoc cref="RunLoop.Reset"/>
    internal void BeginEpisode() => Loop.Reset();

    /// <inheritdoc cref="RunLoop.EndOpenEpisode"/>
    internal void EndOpenEpisode() => Loop.EndOpenEpisode();

    /// <inheritdoc cref="RunLoop.DiscardUnplayedEpisode"/>
    internal void DiscardUnplayedEpisode() => Loop.DiscardUnplayedEpisode();

    /// <summary>Bit a is set if the agent was offered action a, as it sees the actions, and never chose it.</summary>
    internal virtual long UnchosenActions() => 0;

    /// <summary>Resets the environment, and returns the model that it then states. It uses the run up.</summary>
    internal abstract Model? FirstModel();

    /// <summary>The choices that have a weight in a policy, by the names that the model gives them.</summary>
    internal abstract IEnumerable<PolicyChoice> ChoicesOf(double[] weights);

    /// <summary>Solves the models that the run would meet, so that faults show early. It uses the run up.</summary>
    internal abstract EnvironmentDescription Describe();

    /// <summary>Plays the optimal policy within a budget of steps; null if no episode ends within it.</summary>
    internal ArrivalTrial? TryOptimalPolicy(long budget)
    {
        var policy = BehindPermutation(CreateOptimalAgent());
        var premature = 0;
        while (!IsOver && Steps < budget)
        {
            var before = (Episode, Truncated, Steps);
            Loop.Follow(policy, Episode == 0 ? budget * FirstTrialBudgets : budget - Steps);
            var hasTerminated = Episode > before.Episode && Truncated == before.Truncated;
            premature += hasTerminated && OwesMostAfter(Steps - before.Steps) ? 1 : 0;
        }

        return Episode == 0 ? null : new(Episode, Card.Steps, Truncated, premature, Card.Cost);
    }

    /// <summary>
    /// The mean regret of an episode of random play, from about so many steps; null if no episode ends within them.
    /// </summary>
    internal abstract double? TryRandomPlay(long budget);

    /// <summary>Has something that serves this run disposed with it.</summary>
    internal void Own(IDisposable service) => owned.Add(service);

    /// <summary>Has an agent or environment disposed with this run, if it is disposable.</summary>
    internal T OwnInstance<T>(T instance)
    {
        if (instance is IDisposable disposable)
        {
            owned.Insert(0, disposable);
        }

        return instance;
    }

    /// <summary>
    /// The agent itself, or if the run has a <see cref="ScaledPermutation"/>, one that translates for it.
    /// </summary>
    private protected abstract IAgent BehindPermutation(IAgent agent);

    /// <summary>Another run of the same environment, whose episode has begun in this run's present state.</summary>
    private protected abstract ScoredRun ResumeIn(RunContext context);

    /// <summary>Whether an optimal episode that ends after so many steps leaves most of its cost unpaid.</summary>
    private protected virtual bool OwesMostAfter(long steps) => false;

    /// <summary>Checks what every kind of problem has, and tells it the number of episodes.</summary>
    private protected T Checked<T>(T? problem)
        where T : Problem
    {
        if (problem is null)
        {
            throw new RuleException("its Problem is null");
        }

        return problem.StepLimit >= 1
            ? problem with { Episodes = Context.Episodes }
            : throw new RuleException($"its StepLimit is {problem.StepLimit}, but must be at least 1");
    }
}
