using Arena.Engine;
using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Where the code of an agent or environment comes from.</summary>
internal enum EntrySource
{
    Plugin,
    OptimalAgent,

    /// <summary>The agent with which arena check holds an environment to its model.</summary>
    Auditor,

    /// <summary>The calling program, so that it cannot be sent to another process.</summary>
    Factory,
}

/// <summary>An agent or environment, ready to be given to a worker under its name in the tournament.</summary>
internal sealed record Entry(string Name, EntrySource Source)
{
    public PluginInfo? Plugin { get; init; }

    public AgentFactory? Factory { get; init; }

    /// <summary>The options that were given.</summary>
    public OptionValues Options { get; init; } = [];

    /// <summary>The plugin's <see cref="ConfiguredPlugin.ContentHash"/> at planning, which a worker checks.</summary>
    public string ContentHash { get; init; } = "";

    /// <summary>The form in which an agent sees an SSP; null for the SSP itself.</summary>
    public ViewRequest? View { get; init; }

    /// <summary>Set for an agent with a worker of its own. It stays with the host.</summary>
    public IWorkerLauncher? Launcher { get; init; }

    /// <inheritdoc cref="IReusesProcess.ReusesProcess"/>
    public bool ReusesProcess { get; init; }

    /// <summary>
    /// Identifies the code that it brings into a worker; null for the host's own, which may share any. Where a run
    /// could leave something to the next, each entrant is other code, even if it differs only in its options.
    /// The bundled learners leave nothing, and count as one.
    /// </summary>
    public string? Code => Source switch
    {
        _ when IsBundled => PluginFolders.Bundled,
        EntrySource.Plugin => $"{Plugin!.Path}|{Plugin.Name}|{(ReusesProcess ? Name : "")}",
        EntrySource.Factory => nameof(EntrySource.Factory),
        _ => null,
    };

    /// <summary>Whether it is one of Arena's learners, from Arena's own folder.</summary>
    public bool IsBundled => Plugin is { IsBundledLearner: true } && PluginFolders.IsBundled(Plugin.Path);

    /// <summary>Whether the plugin or one of its files is no longer what it was at planning.</summary>
    public bool HasChanged()
    {
        try
        {
            return Source == EntrySource.Plugin
                && new ConfiguredPlugin(new(Plugin!), Options).ContentHash != ContentHash;
        }
        catch (InputException)
        {
            return true;
        }
    }

    /// <summary>Loads the plugin in a worker, as it was at planning.</summary>
    public ConfiguredPlugin Load()
    {
        var configured = new ConfiguredPlugin(new(Plugin!), Options);
        return configured.ContentHash == ContentHash ? configured : throw new InputException(
            $"the plugin or a file of \"{Name}\" has changed since the tournament started, or a default of its "
            + "options differs from process to process. Run the command again.");
    }
}

/// <summary>Work for one worker: runs of a pairing or, with no agent, the description of an environment.</summary>
internal sealed record Job
{
    public required Entry Environment { get; init; }

    public Entry? Agent { get; init; }

    /// <summary>The entry under which what the job prints is logged.</summary>
    public string EntryName => (Agent ?? Environment).Name;

    /// <summary>The entry whose check by replay covers these runs; null if they need none.</summary>
    public Entry? CheckedEntry => Agent is { ReusesProcess: true } ? Agent
        : Environment.ReusesProcess ? Environment
        : null;

    /// <summary>Whether each run gets a new worker. It stays with the host.</summary>
    public bool InOwnProcesses { get; init; }

    public required long Seed { get; init; }

    public required int Episodes { get; init; }

    /// <inheritdoc cref="RunContext.IsContinuing"/>
    public bool IsContinuing { get; init; }

    public bool LogEpisodes { get; init; }

    public Variation Variation { get; init; }

    public Coupling Coupling { get; init; }

    /// <summary>What the agent is asked to state.</summary>
    public Question Questions { get; init; }

    /// <summary>Whether a script is stopped at its last step, as its code after that has ended a worker.</summary>
    public bool StopsAtLastStep { get; init; }

    public IReadOnlyList<int> Runs { get; init; } = [];

    /// <summary>The steps to write down, for a replay; null in a tournament.</summary>
    public TraceRequest? Trace { get; init; }
}

/// <summary>What all jobs of a tournament share.</summary>
internal sealed record WorkerSetup(IReadOnlyList<string> PluginFolders, string SolutionFolder, Limits Limits)
{
    /// <summary>A folder in which the workers of one command may leave notes for each other; null for none.</summary>
    public string? ScratchFolder { get; init; }
}

/// <summary>Receives what a job yields, as it comes.</summary>
internal interface IJobListener : IWarnings
{
    void Described(EnvironmentFacts facts) => throw new InvalidOperationException("Runs yield no description.");

    void Played(PackedRun run) => throw new InvalidOperationException("A description plays no run.");

    /// <summary>Receives a run that is complete, and stands if the worker is lost before it reports the run.</summary>
    void Provisional(PackedRun run)
    {
    }

    /// <summary>Says what was done, once however many runs say it.</summary>
    void Note(string message)
    {
    }
}
