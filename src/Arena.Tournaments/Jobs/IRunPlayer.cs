using Arena.Engine;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Plays the agent's part of the runs of a worker.</summary>
internal interface IRunPlayer : IDisposable
{
    /// <summary>Whether the last run has left state that only a new process is rid of.</summary>
    bool NeedsRestart { get; }

    /// <summary>Plays a run to its end, or throws why it could not.</summary>
    PackedRun Play(Job job, ScoredRun run, int number, IJobListener listener);
}
