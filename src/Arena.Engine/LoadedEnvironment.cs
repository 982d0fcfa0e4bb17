using Arena.Hosting;

namespace Arena.Engine;

/// <summary>An environment plugin in this process, with the models and solutions that its runs share.</summary>
internal sealed class LoadedEnvironment : IDisposable
{
    private readonly ConfiguredPlugin configured;
    private readonly HostServices host;
    private readonly RunPosition position;
    private readonly SolutionFolder? solutions;
    private readonly PluginContainer container;
    private readonly OracleCache oracles;

    public LoadedEnvironment(
        ConfiguredPlugin configured, HostServices host, RunPosition position, SolutionFolder? solutions)
    {
        this.configured = configured;
        this.host = host;
        this.position = position;
        this.solutions = solutions;
        Kind = ProblemKind.Of(configured.Plugin);
        container = new(configured, Kind.EnvironmentContract, host);
        oracles = new(solutions, position, host.Warnings);
    }

    public ProblemKind Kind { get; }

    /// <summary>What each run draws afresh.</summary>
    public Variation Variation { get; init; }

    public Coupling Coupling { get; init; }

    public ScoredRun StartRun(RandomStreams streams, int[] checkpoints, IStepTrace? trace = null) =>
        StartRun(streams, checkpoints, streams.ForEnvironment(), position, trace);

    /// <summary>Starts a run that may be played beside others, and whose stream the caller keeps.</summary>
    public ScoredRun StartRun(
        RandomStreams streams, int[] checkpoints, RandomSource random, RunPosition place, IStepTrace? trace = null)
    {
        var context = new RunContext(streams, checkpoints, oracles, place, host)
        {
            EnvironmentRandom = random,
            Variation = Variation,
            Coupling = Coupling,
            Trace = trace,
        };
        if (!Variation.HasFlag(Variation.Instance))
        {
            return ScoredRun.Begin(Kind, (IEnvironment)container.Create(problem: null, random), context);
        }

        // The instance has caches of its own, so that no other run meets its model, or keeps it in memory.
        var instance = new PluginContainer(
            InstanceOption.Drawn(configured, streams.ForInstance()), Kind.EnvironmentContract, host);
        try
        {
            var environment = (IEnvironment)instance.Create(problem: null, random);
            var run = ScoredRun.Begin(
                Kind, environment, context with { Oracles = new(solutions, position, host.Warnings) });
            run.Own(instance);
            return run;
        }
        catch
        {
            instance.Dispose();
            throw;
        }
    }

    public void Dispose() => container.Dispose();
}
