using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Scheduling;

/// <summary>Deals runs to workers, stores what comes back, and gives up on what keeps failing.</summary>
internal sealed class Scheduler(
    List<PairingWork> pairings, ResultWriter store, int workers, int giveUpAfter, IWarnings warnings)
{
    /// <summary>A longer estimate says nothing more, and could overflow.</summary>
    private static readonly TimeSpan LongestEstimate = TimeSpan.FromDays(1000);

    private readonly Lock gate = new();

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
        return new(Total - left, Total, time);
    }

    /// <summary>Keeps one slot busy until no run waits.</summary>
    public void Work(WorkerSlot slot)
    {
        while (Take(slot.AgentCode) is var (pairing, job))
        {
            var batch = new Batch(this, pairing, warnings);
            try
            {
                slot.Execute(job, batch);
            }
            catch (WorkerLostException lost) when (batch.Count < job.Runs.Count)
            {
                lock (gate)
                {
                    pairing.Return(job.Runs.Skip(batch.Count + 1));
                    pairing.WorkersLost++;
                }

                Store(pairing, PackedRun.Of(new(job.Runs[batch.Count], RunStatus.Failed) { Cause = lost.Message }));
                GiveUpIfHopeless(pairing.Record.Agent);
            }
            catch (WorkerLostException)
            {
                // It died after its last run, which is safely stored.
            }
        }
    }

    /// <summary>Prefers the agent that the slot has loaded, then one that no other worker has had to load.</summary>
    private (PairingWork, Job)? Take(string? loaded)
    {
        lock (gate)
        {
            var busy = pairings.Where(pairing => pairing.InHand > 0).Select(pairing => pairing.Agent.Code).ToHashSet();

            // Factories run in the caller's process, and need not be safe for threads.
            bool IsBarred(Entry agent) => agent.Source == EntrySource.Factory && busy.Contains(agent.Code);
            var open = pairings.FindAll(pairing => pairing.Waiting > 0 && !IsBarred(pairing.Agent));
            var familiar = open.FindAll(pairing => loaded is not null && pairing.Agent.Code == loaded);
            var chosen = familiar.Find(pairing => pairing.InHand == 0)
                ?? familiar.FirstOrDefault()
                ?? open.Find(pairing => !busy.Contains(pairing.Agent.Code))
                ?? open.FirstOrDefault();
            return chosen is null ? null : (chosen, chosen.TakeBatch(workers));
        }
    }

    private void Store(PairingWork pairing, PackedRun run)
    {
        store.Add(pairing.Record, run);
        lock (gate)
        {
            Drop(pairing, pairing.Note(run.Result));
        }
    }

    /// <summary>An agent that only ever kills workers is not tried on every environment of a suite in turn.</summary>
    private void GiveUpIfHopeless(string agent)
    {
        lock (gate)
        {
            var own = pairings.FindAll(pairing => pairing.Record.Agent == agent);
            if (own.TrueForAll(pairing => pairing.Finished == 0)
                && own.Sum(pairing => pairing.WorkersLost) >= 3L * giveUpAfter)
            {
                own.ForEach(pairing => Drop(pairing, pairing.DropFrom(0)));
            }
        }
    }

    private void Drop(PairingWork pairing, List<int> runs) =>
        runs.ForEach(run => store.Add(pairing.Record, PackedRun.Of(RunResult.GivenUp(run))));

    private sealed class Batch(Scheduler scheduler, PairingWork pairing, IWarnings warnings) : IJobListener
    {
        public int Count { get; private set; }

        public void Played(PackedRun run)
        {
            Count++;
            scheduler.Store(pairing, run);
        }

        public void Warn(string message) => warnings.Warn(message);
    }
}
