using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Checking;

/// <summary>Plays a run again in a process that has done nothing else, and says what that shows.</summary>
internal static class FreshReplay
{
    public static RunResult Play(WorkerSlot slot, Job job, int run, bool inOwnProcess = true)
    {
        var listener = new Listener();
        try
        {
            slot.Execute(job with { Runs = [run], InOwnProcesses = inOwnProcess }, listener);
        }
        catch (WorkerLostException lost)
        {
            // A run that was reported before that stands.
            return listener.Result ?? new(run, RunStatus.Crashed) { Cause = lost.Message };
        }

        return listener.Result!;
    }

    /// <summary>
    /// If the replay differs and two fresh ones agree, what came before the run in its process has changed it.
    /// </summary>
    /// <param name="stored">The run, with its detail.</param>
    /// <param name="replay">Plays it in a fresh process.</param>
    public static ReplayCheck Judge(RunResult stored, Func<RunResult> replay)
    {
        var fresh = replay();
        if (AreSame(stored, fresh))
        {
            return ReplayCheck.Same;
        }

        if (stored.EarlierRuns == 0)
        {
            return ReplayCheck.NotRepeatable;
        }

        var again = replay();
        var failsOnlyIfUsed = !HasFinished(stored) && HasFinished(fresh) && HasFinished(again);
        return failsOnlyIfUsed || AreSame(fresh, again) ? ReplayCheck.OwnProcess : ReplayCheck.NotRepeatable;
    }

    private static bool HasFinished(RunResult run) => run.Status == RunStatus.Finished;

    /// <summary>Diagnostics are left out, as a learner may record the time. Any two failures are the same.</summary>
    private static bool AreSame(RunResult one, RunResult other) => (one.Detail, other.Detail) switch
    {
        ({ } first, { } second) => one.Measures.FirstDifference(other.Measures) is null
            && first.Regret.SequenceEqual(second.Regret)
            && first.Realized.SequenceEqual(second.Realized),
        _ => !HasFinished(one) && !HasFinished(other),
    };

    /// <summary>The run has said all that it has to say the first time.</summary>
    private sealed class Listener : IJobListener
    {
        public RunResult? Result { get; private set; }

        public void Played(PackedRun run) => Result = run.Unpack();

        public void Warn(string message)
        {
        }
    }
}
