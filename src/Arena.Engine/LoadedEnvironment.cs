using Arena.Hosting;

namespace Arena.Engine;

/// <summary>An environment plugin in this process, with the models and solutions that its runs share.</summary>
internal sealed class LoadedEnvironment : IDisposable
{
    private readonly HostServices host;
    private readonly RunPosition position;
    private readonly PluginContainer container;
    private readonly OracleCache oracles;

    public LoadedEnvironment(
        ConfiguredPlugin configured, HostServices host, RunPosition position, SolutionFolder? solutions)
    {
        this.host = host;
        this.position = position;
        Kind = ProblemKind.Of(configured.Plugin);
        container = new(configured, Kind.EnvironmentContract, host);
        oracles = new(solutions, position, host.Warnings);
    }

    public ProblemKind Kind { get; }

    public ScoredRun StartRun(RandomStreams streams, int[] checkpoints) =>
        StartRun(streams, checkpoints, streams.ForEnvironment(), position);

    /// <summary>Starts a run that may be played beside others, and whose stream the caller keeps.</summary>
    public ScoredRun StartRun(RandomStreams streams, int[] checkpoints, RandomSource random, RunPosition place)
    {
        var environment = (IEnvironment)container.Create(problem: null, random);
        return ScoredRun.Begin(Kind, environment, new(streams, checkpoints, oracles, place, host));
    }

    public void Dispose() => container.Dispose();
}
