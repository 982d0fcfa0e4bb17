using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Scheduling;

/// <summary>The runs of one pairing that are still to be played. The scheduler's lock guards it.</summary>
/// <param name="record">The pairing.</param>
/// <param name="job">The job that plays it.</param>
/// <param name="missing">The runs that no store has, in order.</param>
/// <param name="isOwn">Whether a run falls to this shard.</param>
internal sealed class PairingWork(PairingRecord record, Job job, List<int> missing, Func<int, bool> isOwn)
{
    /// <summary>
    /// Runs are handed out in batches of about this long: cheap to send, and short enough to end together.
    /// </summary>
    private const double BatchSeconds = 0.1;

    /// <summary>Bounds a batch of runs that take no measurable time.</summary>
    private const int LargestBatch = 1000;

    private const int StageFactor = 4;

    private readonly int total = missing.Count(isOwn);
    private readonly Queue<int> foreign = new(missing.Where(run => !isOwn(run)));
    private Queue<int> waiting = new(missing.Where(isOwn));
    private int end = int.MaxValue;
    private int finished;
    private double seconds;

    public PairingRecord Record => record;

    public Entry Agent => job.Agent!;

    public Job Job => job;

    public int Episodes => job.Episodes;

    public int Waiting => waiting.Count;

    /// <summary>The number of runs that workers have been given, and have not reported.</summary>
    public int InHand { get; private set; }

    /// <summary>The number of failures that have been reported since the last finished run.</summary>
    public int FailuresInARow { get; private set; }

    /// <summary>The first run that failed in a worker that had been used before; null if none has.</summary>
    public RunResult? FailureInUsedWorker { get; private set; }

    /// <summary>The mean time of its finished runs; null before the first.</summary>
    public double? SecondsPerRun => finished == 0 ? null : seconds / finished;

    /// <summary>Whether the user brought its agent.</summary>
    public bool IsUsers { get; init; }

    /// <summary>
    /// All pairings finish a stage before any begins the next: a sixteenth of their runs, a quarter, and then all.
    /// </summary>
    public int Stage => Handed * StageFactor * StageFactor < total ? 0 : Handed * StageFactor < total ? 1 : 2;

    private long Handed => total - Waiting;

    /// <summary>The same pairing from its first run, with a process for each.</summary>
    public PairingWork InOwnProcesses(int runs) =>
        new(record, job with { InOwnProcesses = true }, [.. Enumerable.Range(0, runs)], isOwn) { IsUsers = IsUsers };

    public Job TakeBatch(int workers)
    {
        var fitting = SecondsPerRun is { } each && !job.InOwnProcesses
            ? (int)Math.Min(BatchSeconds / each, LargestBatch)
            : 1;
        var batch = new int[Math.Max(1, Math.Min(fitting, Waiting / workers))];
        for (var k = 0; k < batch.Length; k++)
        {
            batch[k] = waiting.Dequeue();
        }

        InHand += batch.Length;
        return job with { Runs = batch };
    }

    /// <summary>Takes back runs that a lost worker did not reach.</summary>
    public void Return(IReadOnlyList<int> unplayed)
    {
        InHand -= unplayed.Count;
        Requeue(unplayed);
    }

    /// <summary>A run with what the store must know of the process that played it.</summary>
    public PackedRun Marked(PackedRun run) => job switch
    {
        { CheckedEntry: null } => run,
        { InOwnProcesses: true } => run with
        {
            Result = run.Result with { Check = ReplayCheck.OwnProcess },
            Inputs = run.Inputs.InOwnProcess(),
        },
        _ => run with { Result = run.Result with { Check = ReplayCheck.Pending } },
    };

    public void Note(RunResult result)
    {
        InHand--;
        if (result.Status == RunStatus.Finished)
        {
            finished++;
            seconds += result[Measure.Seconds];
            FailuresInARow = 0;
        }
        else
        {
            FailuresInARow++;
            FailureInUsedWorker ??= result is { Status: RunStatus.Failed, EarlierRuns: > 0 } ? result : null;
        }
    }

    /// <summary>Drops the runs from this number on.</summary>
    public void EndAt(int run)
    {
        if (run < end)
        {
            end = run;
            waiting = new(waiting.Where(other => other < end));
        }
    }

    /// <summary>
    /// Takes on other shards' runs below a number. A shard's own runs are not consecutive, so only with these can it
    /// find the streak at which the whole tournament gives up.
    /// </summary>
    public void AdoptForeignRuns(long below)
    {
        var adopted = new List<int>();
        while (foreign.TryPeek(out var run) && run < below)
        {
            adopted.Add(foreign.Dequeue());
        }

        Requeue(adopted);
    }

    private void Requeue(IReadOnlyList<int> runs)
    {
        if (runs.Count > 0)
        {
            waiting = new(waiting.Concat(runs).Where(run => run < end).Order());
        }
    }
}
