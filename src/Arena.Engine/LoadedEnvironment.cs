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

    /// <summary>What the environment is told of the length of its runs.</summary>
    public required int Episodes { get; init; }

    /// <inheritdoc cref="RunContext.IsContinuing"/>
    public bool IsContinuing { get; init; }

    /// <summary>Starts a run. One that is played beside others needs a <paramref name="place"/> of its own.</summary>
    public ScoredRun StartRun(
        RandomStreams streams, int[] checkpoints, IStepTrace? trace = null, RunPosition? place = null)
    {
        ScoredRun Begin(PluginContainer source, OracleCache solved) => ScoredRun.Begin(
            Kind,
            new(streams, checkpoints, solved, place ?? position, host)
            {
                EnvironmentRandom = streams.ForEnvironment(),
                CreateEnvironment = random => (IEnvironment)source.Create(problem: null, random, Episodes),
                Variation = Variation,
                Coupling = Coupling,
                IsContinuing = IsContinuing,
                Trace = trace,
            });
        if (!Variation.HasFlag(Variation.Instance))
        {
            return Begin(container, oracles);
        }

        // The instance has caches of its own, so that no other run meets its model, or keeps it in memory.
        var instance = new PluginContainer(
            InstanceOption.Drawn(configured, streams.ForInstance()), Kind.EnvironmentContract, host);
        try
        {
            var run = Begin(instance, new(solutions, position, host.Warnings));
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
