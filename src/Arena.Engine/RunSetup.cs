namespace Arena.Engine;

/// <summary>Which run to start. With a tournament's values here, it is exactly that tournament's run.</summary>
public sealed class RunSetup
{
    /// <summary>The number of episodes, which agents are told.</summary>
    public int Episodes { get; init; } = 2000;

    /// <summary>For a positive system: the steps of a continuing run, which has no episodes.</summary>
    public int? Steps { get; init; }

    /// <summary>The tournament's seed.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The number of the run, from 0.</summary>
    public int Run { get; init; }

    /// <summary>The environment's name, from which the random streams derive. By default it is the plugin's.</summary>
    public string? Name { get; init; }

    /// <summary>What the run draws afresh, as under the key <c>vary</c>.</summary>
    public Variation Vary { get; init; }

    /// <summary>How a tabular environment's luck is tied to that of other agents, as under <c>coupling</c>.</summary>
    public Coupling Coupling { get; init; }

    /// <summary>Folders to search for plugins before the standard ones.</summary>
    public IReadOnlyList<string> Plugins { get; init; } = [];

    /// <summary>Where warnings go.</summary>
    public TextWriter Messages { get; init; } = Console.Error;

    internal int Length => Steps ?? Episodes;
}
