using Arena.Hosting;

namespace Arena.Engine;

/// <summary>Starts runs outside a tournament. Such a run owns the plugins and services that it uses.</summary>
internal static class StandaloneRuns
{
    /// <summary>Seeds the streams of an environment object that is given no name.</summary>
    private const string Unnamed = "environment";

    /// <summary>Starts a run of a plugin, which must be of the given kind if there is one.</summary>
    public static ScoredRun OfPlugin(string use, object? options, RunSetup? setup, ProblemKind? kind)
    {
        setup ??= new();
        var host = HostFor(setup);
        var run = OfPlugin(Request(use, options, PluginRole.Environment), setup, host, kind);
        run.Own(host);
        return run;
    }

    /// <summary>Starts a run with services that the caller disposes.</summary>
    public static ScoredRun OfPlugin(PluginRequest request, RunSetup setup, HostServices host, ProblemKind? kind)
    {
        var (name, configured) = Resolve(request, PluginRole.Environment, host);
        var found = ProblemKind.Of(configured.Plugin);
        if (kind is not null && found != kind)
        {
            throw new InputException($"\"{name}\" is one of the {found.Problems}, not of the {kind.Problems}.");
        }

        var hasInstances =
            InstanceOption.IsDeclared(configured.Plugin) || InstanceOption.MayBePassedOn(configured.Plugin);
        var isSet = configured.Values.ContainsKey(InstanceOption.Key);
        if (setup.Vary.HasFlag(Variation.Instance) && (isSet || !hasInstances))
        {
            throw new InputException($"To vary its instance, \"{name}\" needs the option instance, left unset.");
        }

        var environment = new LoadedEnvironment(configured, host, new(), solutions: null)
        {
            Episodes = setup.Length,
            IsContinuing = setup.Steps is not null,
            Variation = setup.Vary,
            Coupling = setup.Coupling,
        };
        var run = environment.StartRun(new(setup.Seed, setup.Name ?? name, setup.Run), [setup.Length]);
        run.Own(environment);
        return run;
    }

    public static ScoredRun OfObject(Func<RandomSource, IEnvironment> create, RunSetup? setup, ProblemKind kind)
    {
        setup ??= new();
        if (setup.Vary.HasFlag(Variation.Instance))
        {
            throw new ArgumentException("Only a plugin's instance can vary, as that is an option.", nameof(setup));
        }

        var host = HostFor(setup);
        var position = new RunPosition();
        var streams = new RandomStreams(setup.Seed, setup.Name ?? Unnamed, setup.Run);
        var oracles = new OracleCache(solutions: null, position, host.Warnings);
        var context = new RunContext(streams, [setup.Length], oracles, position, host)
        {
            EnvironmentRandom = streams.ForEnvironment(),
            CreateEnvironment = create,
            IsContinuing = setup.Steps is not null,
            Variation = setup.Vary,
            Coupling = setup.Coupling,
        };
        var run = ScoredRun.Begin(kind, context);
        run.Own(host);
        return run;
    }

    public static PluginRequest Request(string use, object? options, PluginRole role)
    {
        var place = $"the {PluginInfo.Noun(role)} \"{use}\"";
        return new(use, place) { With = OptionObject.ToMap(options, place) };
    }

    public static (string Name, ConfiguredPlugin Configured) Resolve(
        PluginRequest request, PluginRole role, HostServices host) =>
        new PluginResolver(host.Catalog, Environment.CurrentDirectory, host.Warnings).Resolve(request, role).Single();

    /// <summary>What constructs an agent for a kind of problem.</summary>
    public static PluginContainer ContainerOf(PluginRequest agent, ProblemKind kind, HostServices host)
    {
        var (name, configured) = Resolve(agent, PluginRole.Agent, host);
        return configured.Plugin.Implements(kind.AgentContract)
            ? new(configured, kind.AgentContract, host)
            : throw new InputException($"\"{name}\" does not play {kind.Problems}.");
    }

    public static HostServices HostFor(RunSetup setup)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(setup.Length);
        ArgumentOutOfRangeException.ThrowIfNegative(setup.Run);
        return new(PluginFolders.With(setup.Plugins), new Messages(setup.Messages));
    }
}
