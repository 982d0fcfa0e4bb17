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

    public ScoredRun StartRun(RandomStreams streams, int[] checkpoints)
    {
        var environment = (IEnvironment)container.Create(problem: null, streams.ForEnvironment());
        return ScoredRun.Begin(Kind, environment, new(streams, checkpoints, oracles, position, host));
    }

    public void Dispose() => container.Dispose();
}
