using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Scheduling;

/// <summary>Deals runs to workers, stores what comes back, and gives up on what keeps failing.</summary>
internal sealed class Scheduler(
    Manifest manifest, List<PairingWork> pairings, ResultWriter store, int workers, Messages messages)
{
    /// <summary>A longer estimate says nothing more, and could overflow.</summary>
    private static readonly TimeSpan LongestEstimate = TimeSpan.FromDays(1000);

    private readonly Lock gate = new();
    private readonly AbortRule rule = new(manifest);
    private readonly WorkQueue queue = new(pairings);

    /// <summary>The number of runs that were waiting at the start.</summary>
    public long Total { get; } = pairings.Sum(pairing => (long)pairing.Waiting);

    public TournamentProgress Progress()
    {
        long left = 0;
        var paces = new List<PairingPace>();
        lock (gate)
        {
            foreach (var pairing in pairings)
            {
                var runs = pairing.Waiting + pairing.InHand;
                var (environment, agent, _) = pairing.Record;
                paces.Add(
                    new(environment, agent, (double)runs * pairing.Episodes, pairing.SecondsPerRun / pairing.Episodes));
                left += runs;
            }
        }

        var busy = Math.Clamp(left, 1, Math.Min(workers, Environment.ProcessorCount));
        TimeSpan? time = TimeLeft.Seconds(paces) is { } seconds
            ? TimeSpan.FromSeconds(Math.Min(seconds / busy, LongestEstimate.TotalSeconds))
            : null;
        return new(Math.Max(0, Total - left), Total, time);
    }

    /// <summary>Keeps one slot busy until no run waits.</summary>
    public void Work(WorkerSlot slot)
    {
        while (Take(slot) is var (pairing, job))
        {
            var batch = new Batch(this, pairing, messages);
            try
            {
                slot.Execute(job, batch);
            }
            catch (WorkerLostException lost) when (batch.Count < job.Runs.Count)
            {
                lock (gate)
                {
                    pairing.Return([.. job.Runs.Skip(batch.Count + 1)]);
                }

                Store(pairing, PackedRun.Of(new(job.Runs[batch.Count], RunStatus.Crashed) { Cause = lost.Message }));
            }
            catch (WorkerLostException)
            {
                // It died after its last run, which is safely stored.
            }
        }
    }

    private (PairingWork, Job)? Take(WorkerSlot slot)
    {
        lock (gate)
        {
            return queue.Choose(slot.AgentCode, slot.Age) is { } chosen ? (chosen, chosen.TakeBatch(workers)) : null;
        }
    }

    private void Store(PairingWork pairing, PackedRun run)
    {
        lock (gate)
        {
            if (store.ConflictOf(pairing.Record, run.Inputs) is { } input)
            {
                var cause = $"{input} changed while the tournament played. Run the command again.";
                run = PackedRun.Of(new(run.Result.Run, RunStatus.Failed) { Cause = cause });
            }

            store.Add(pairing.Record, run);
            pairing.Note(run.Result);
            if (run.Result.Status != RunStatus.Finished)
            {
                NoteFailure(pairing, run.Result);
            }
        }
    }

    private void NoteFailure(PairingWork pairing, RunResult run)
    {
        rule.AddFailure(pairing.Record, run);
        foreach (var other in pairings.Where(other => other.Record.Agent == pairing.Record.Agent))
        {
            other.EndAt(rule.EndOf(other.Record));
        }

        if (pairing.FailuresInARow >= manifest.GiveUpAfter)
        {
            pairing.AdoptForeignRuns(below: (long)run.Run + manifest.GiveUpAfter);
        }
    }

    private sealed class Batch(Scheduler scheduler, PairingWork pairing, Messages messages) : IJobListener
    {
        public int Count { get; private set; }

        public void Played(PackedRun run)
        {
            Count++;
            scheduler.Store(pairing, pairing.Marked(run));
        }

        public void Warn(string message) => messages.Warn(message);

        public void Note(string message) => messages.NoteOnce(message);
    }
}
