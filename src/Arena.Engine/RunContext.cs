using Arena.Hosting;

namespace Arena.Engine;

/// <summary>What a run is given besides its environment.</summary>
/// <param name="Streams">Its random streams.</param>
/// <param name="Checkpoints">Rising counts of episodes at which to sample curves. The last ends the run.</param>
/// <param name="Oracles">Solved models, shared with other runs of the environment.</param>
/// <param name="Position">Where the run notes its progress.</param>
/// <param name="Host">Finds and serves the agents that are made by name.</param>
internal sealed record RunContext(
    RandomStreams Streams, int[] Checkpoints, OracleCache Oracles, RunPosition Position, HostServices Host)
{
    /// <summary>The stream that the environment was given.</summary>
    public required RandomSource EnvironmentRandom { get; init; }

    /// <summary>Makes another environment of the same instance, from the stream that it is to draw from.</summary>
    public required Func<RandomSource, IEnvironment> CreateEnvironment { get; init; }

    /// <summary>The scorecard of the run of which this is a copy; null for a run with one of its own.</summary>
    public Scorecard? SharedCard { get; init; }

    /// <summary>What the run draws afresh.</summary>
    public Variation Variation { get; init; }

    /// <summary>Whether the agent has said that it uses features, so that its actions keep their meaning.</summary>
    public bool ShowsFeatures { get; init; }

    public Coupling Coupling { get; init; }

    /// <summary>Is told of the steps of a replay; null in a tournament.</summary>
    public IStepTrace? Trace { get; init; }

    /// <summary>Whether the run has no episodes. Each of its steps then counts as one.</summary>
    public bool IsContinuing { get; init; }

    /// <summary>Whether a positive system's last episode is kept, for the report to draw.</summary>
    public bool KeepsTrajectory => Streams.Run == 0 && Episodes < int.MaxValue;

    public int Episodes => Checkpoints[^1];
}
