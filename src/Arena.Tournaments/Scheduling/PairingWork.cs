using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Scheduling;

/// <summary>The runs of one pairing that are still to be played. The scheduler's lock guards it.</summary>
internal sealed class PairingWork(PairingRecord record, Job job, List<int> runs, GiveUpRule rule)
{
    /// <summary>
    /// Runs are handed out in batches of about this long: cheap to send, and short enough to end together.
    /// </summary>
    private const double BatchSeconds = 0.1;

    /// <summary>Bounds a batch of runs that take no measurable time.</summary>
    private const int LargestBatch = 1000;

    private readonly Queue<int> returned = [];
    private int next;
    private double seconds;

    public PairingRecord Record => record;

    public Entry Agent => job.Agent!;

    public int Episodes => job.Episodes;

    public int Waiting => returned.Count + runs.Count - next;

    /// <summary>The number of runs that workers have been given, and have not reported.</summary>
    public int InHand { get; private set; }

    public int Finished { get; private set; }

    /// <summary>The mean time of its finished runs; null before the first.</summary>
    public double? SecondsPerRun => Finished == 0 ? null : seconds / Finished;

    /// <summary>The number of its runs that took a worker down.</summary>
    public int WorkersLost { get; set; }

    public Job TakeBatch(int workers)
    {
        var fitting = SecondsPerRun is { } each ? (int)Math.Min(BatchSeconds / each, LargestBatch) : 1;
        var batch = new int[Math.Max(1, Math.Min(fitting, Waiting / workers))];
        for (var k = 0; k < batch.Length; k++)
        {
            batch[k] = TakeRun();
        }

        InHand += batch.Length;
        return job with { Runs = batch };
    }

    /// <summary>Takes back runs that a lost worker did not reach.</summary>
    public void Return(IEnumerable<int> unplayed)
    {
        foreach (var run in unplayed)
        {
            returned.Enqueue(run);
            InHand--;
        }
    }

    /// <summary>Notes a result, and returns the runs that need no longer be played because of it.</summary>
    public List<int> Note(RunResult result)
    {
        InHand--;
        if (result.Status == RunStatus.Finished)
        {
            Finished++;
            seconds += result.Seconds;
            return [];
        }

        rule.AddFailure(result.Run);
        return DropFrom(result is { Status: RunStatus.Declined, Run: 0 } ? 0 : rule.End);
    }

    public List<int> DropFrom(int end)
    {
        List<int> waiting = [.. returned, .. runs.Skip(next)];
        returned.Clear();
        next = runs.Count;
        waiting.FindAll(run => run < end).ForEach(returned.Enqueue);
        return waiting.FindAll(run => run >= end);
    }

    private int TakeRun()
    {
        if (returned.TryDequeue(out var run))
        {
            return run;
        }

        next++;
        return runs[next - 1];
    }
}
