using Arena.Hosting;

namespace Arena.Engine;

/// <summary>An environment plugin in this process, with the models and solutions that its runs share.</summary>
internal sealed class LoadedEnvironment : IDisposable
{
    /// <summary>These bound the instances that are kept to about 100 MB.</summary>
    private const int MaxKeptNumbers = 12_000_000;
    private const int MaxKeptInstances = 500;

    /// <summary>By the number of the run that drew it.</summary>
    private readonly Dictionary<int, (PluginContainer Container, OracleCache Oracles)> instances = [];

    private readonly ConfiguredPlugin configured;
    private readonly HostServices host;
    private readonly RunPosition position;
    private readonly SolutionFolder? solutions;
    private readonly PluginContainer container;
    private readonly OracleCache oracles;
    private long keptNumbers;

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

        // An instance has caches of its own, so that no other run meets its model.
        if (instances.TryGetValue(streams.Run, out var kept))
        {
            return Begin(kept.Container, kept.Oracles);
        }

        var instance = new PluginContainer(
            InstanceOption.Drawn(configured, streams.ForInstance()), Kind.EnvironmentContract, host);
        try
        {
            var solved = new OracleCache(solutions, position, host.Warnings);
            var run = Begin(instance, solved);
            if (!TryKeep(streams.Run, run, (instance, solved)))
            {
                run.Own(instance);
            }

            return run;
        }
        catch
        {
            instance.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        container.Dispose();
        instances.Values.ToList().ForEach(instance => instance.Container.Dispose());
    }

    /// <summary>
    /// Keeps a small instance of Arena's own for the next agent, which would build and solve it again.
    /// </summary>
    private bool TryKeep(int number, ScoredRun run, (PluginContainer, OracleCache) instance)
    {
        var isOwnCode =
            configured.Options is not IReusesProcess && PluginFolders.IsBundled(configured.Plugin.Info.Path);
        if (!isOwnCode || run.Model is not SspModel model || instances.Count == MaxKeptInstances)
        {
            return false;
        }

        // Random play keeps a row of values for each step at which an episode may be cut.
        var numbers = (3L * model.Successors.Length) + ((long)model.Problem.StateCount * run.Problem.StepLimit);
        if (keptNumbers + numbers > MaxKeptNumbers)
        {
            return false;
        }

        keptNumbers += numbers;
        instances[number] = instance;
        return true;
    }
}
