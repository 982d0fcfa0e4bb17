namespace Arena.Tournaments;

/// <summary>
/// How to play a tournament: the options of <c>arena run</c>. What is left null stays as the file has it.
/// </summary>
public sealed record RunSettings
{
    /// <summary>The folder for the results; by default results/NAME.</summary>
    public string? Out { get; init; }

    /// <summary>Runs of each pairing.</summary>
    public int? Runs { get; init; }

    /// <summary>Episodes in each run.</summary>
    public int? Episodes { get; init; }

    /// <summary>Multiplies each environment's episodes. The product is rounded, and is at least 1.</summary>
    public double? EpisodeFactor { get; init; }

    /// <summary>The seed of all random streams.</summary>
    public long? Seed { get; init; }

    /// <summary>
    /// Runs played at once; by default one for each processor, or 1 in process. It changes no number.
    /// </summary>
    public int? Workers { get; init; }

    /// <summary>More measures, as under the key <c>measures</c>: "gap" and "optimism".</summary>
    public IReadOnlyList<string> Measures { get; init; } = [];

    /// <summary>Folders to search for plugins before the standard ones.</summary>
    public IReadOnlyList<string> Plugins { get; init; } = [];

    /// <summary>More entrants: names, libraries, source files or commands.</summary>
    public IReadOnlyList<string> Agents { get; init; } = [];

    /// <summary>The view through which <see cref="Agents"/> play: "uniform", "horizon" or "continuing".</summary>
    public string? View { get; init; }

    /// <summary>More entrants, which this program makes itself.</summary>
    public IReadOnlyList<AgentFactory> Factories { get; init; } = [];

    /// <summary>
    /// Plays in this process, for a debugger. Faults are then not contained, and no limit of time or memory applies.
    /// </summary>
    public bool InProcess { get; init; }

    /// <summary>Plays every run again. The folder's history keeps the earlier ones.</summary>
    public bool Fresh { get; init; }

    /// <summary>Results folders or archives whose runs are taken in place of playing the same ones.</summary>
    public IReadOnlyList<string> Reuse { get; init; } = [];

    /// <summary>Seconds that one step may take.</summary>
    public double? StepTimeout { get; init; }

    /// <summary>Seconds that one run may take; 0 for no limit.</summary>
    public double? RunTimeout { get; init; }

    /// <summary>Megabytes that one worker may use.</summary>
    public int? Memory { get; init; }

    /// <summary>Failed runs in a row after which a pairing is aborted.</summary>
    public int? GiveUpAfter { get; init; }

    /// <summary>Where warnings and notes go.</summary>
    public TextWriter Messages { get; init; } = Console.Error;

    /// <summary>Is told, a few times a second, how many of the missing runs are done.</summary>
    public IProgress<(long Done, long Total)>? Progress { get; init; }

    /// <summary>Stops the tournament. Finished runs stay stored.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Set for --until-settled. The statistics that it needs lie above this library.</summary>
    internal Scheduling.OpenOrders? OpenOrders { get; init; }
}
