using Arena.Engine;
using Arena.Hosting;
using Arena.Models.Text;
using Arena.Results;

namespace Arena.Tournaments.Files;

/// <summary>A tournament as its file states it, before any plugin is looked up.</summary>
internal sealed record TournamentSpec
{
    public const int MaxRuns = Manifest.MaxRuns;
    public const int MaxEpisodes = 1_000_000_000;

    public required string Name { get; init; }

    /// <summary>The file or preset, as the user named it.</summary>
    public required string Origin { get; init; }

    /// <summary>The file's text.</summary>
    public required string Source { get; init; }

    /// <summary>What paths in the file are relative to.</summary>
    public required string Folder { get; init; }

    public string Description { get; init; } = "";

    public long Seed { get; init; } = 1;

    public bool LogEpisodes { get; init; }

    public bool Together { get; init; }

    public bool RanksByCost { get; init; }

    /// <summary>Whether the runs of an environment are only the most that it may get.</summary>
    public bool IsUntilSettled { get; init; }

    /// <inheritdoc cref="Manifest.Baseline"/>
    public ScalarNode? Baseline { get; init; }

    public IReadOnlyDictionary<string, double> Thresholds { get; init; } = new Dictionary<string, double>();

    /// <summary>What the key measures asks of the agents.</summary>
    public Question Questions { get; init; }

    /// <summary>The names of the facts against which the report draws regret.</summary>
    public IReadOnlyList<string> Against { get; init; } = [];

    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>One entry for each setting of a grid, and each instance of a random family.</summary>
    public IReadOnlyList<EnvironmentSpec> Environments { get; init; } = [];

    public IReadOnlyList<PluginRequest> Agents { get; init; } = [];

    public IReadOnlyList<AgentFactory> Factories { get; init; } = [];

    /// <summary>What is wrong with the file. The planner adds its own faults and reports all at once.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    /// <summary>For another machine than its own: an entry whose interpreter is not here gets the usual one.</summary>
    public TournamentSpec WithoutMissingInterpreters()
    {
        bool IsMissing((ScalarNode Key, Node Value) option) =>
            option is { Key.Text: "interpreter", Value: ScalarNode name }
            && new CommandLine([name.Text], Folder).FindProgram() is null;
        T Mended<T>(T entry)
            where T : PluginRequest
        {
            if (entry.With is null || !SourceFiles.IsOne(entry.Use))
            {
                return entry;
            }

            var options = entry.With with { Entries = [.. entry.With.Entries.Where(option => !IsMissing(option))] };
            return entry with { With = options };
        }

        return this with { Environments = [.. Environments.Select(Mended)], Agents = [.. Agents.Select(Mended)] };
    }
}

/// <summary>An item of <c>agents:</c>.</summary>
internal sealed record AgentSpec(string Use, string Place) : PluginRequest(Use, Place)
{
    /// <summary>Null for the problem as it is.</summary>
    public ViewRequest? View { get; init; }
}

/// <summary>An item of <c>environments:</c>.</summary>
internal sealed record EnvironmentSpec(string Use, string Place) : PluginRequest(Use, Place)
{
    public required int Runs { get; init; }

    /// <summary>The episodes of a run, or the steps of a continuing one.</summary>
    public required int Episodes { get; init; }

    public bool IsContinuing { get; init; }

    /// <summary>
    /// The value of episodes in its grid, or null. It replaces <see cref="Episodes"/>, unless the plugin has an option
    /// of that name.
    /// </summary>
    public int? GridEpisodes { get; init; }

    /// <summary>Which of the entry's <c>instances</c> this is, from 1; null if it has none. It ends the name.</summary>
    public int? Instance { get; init; }

    /// <summary>What each run must draw afresh.</summary>
    public Variation Variation { get; init; }

    /// <summary>Whether each run also draws an instance, if the environment has that option and it is unset.</summary>
    public bool VariesAnyInstance { get; init; }

    public Coupling Coupling { get; init; }

    public SuiteHalf? Half { get; init; }

    public IReadOnlyList<string> Challenges { get; init; } = [];

    /// <summary>The only agents to play here, or null for all.</summary>
    public IReadOnlyList<ScalarNode>? Agents { get; init; }

    /// <summary>The agents that do not play here.</summary>
    public IReadOnlyList<ScalarNode> Except { get; init; } = [];

    /// <summary>Why an agent does not play here; null if it does. One that a flag added plays everywhere.</summary>
    public string? ReasonToLeaveOut(PluginRequest agent, string name)
    {
        if (agent.IsAdded)
        {
            return null;
        }

        if (Agents is not null && !Agents.Any(listed => Names(listed, agent, name)))
        {
            return "it is not in the environment's list of agents";
        }

        return Except.Any(listed => Names(listed, agent, name)) ? "the environment lists it under except" : null;
    }

    /// <summary>The name of an entry with a grid stands for all its settings.</summary>
    private static bool Names(ScalarNode listed, PluginRequest agent, string name) =>
        listed.Text.Equals(name, StringComparison.OrdinalIgnoreCase)
        || (agent.Grid is not null && GridKey.IsSettingOf(listed.Text, name))
        || (agent.Name is null && listed.Text == agent.Use);
}
