using System.Collections.Concurrent;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Checking;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Scheduling;

/// <summary>Plays lists of runs in the pool, stores them, and checks those that shared a process.</summary>
internal sealed class Rounds(WorkerPool pool, ResultWriter store, Messages messages, CancellationToken cancellation)
{
    private long playedBefore;

    public required SideFileWatch SideFiles { get; init; }

    public required CurrentInputs Inputs { get; init; }

    public required Action<TournamentProgress> Report { get; init; }

    /// <summary>
    /// Returns the pairings that turned out to need a process for each run, and were so played again.
    /// </summary>
    public List<PairingRecord> Play(Manifest manifest, List<PairingWork> work)
    {
        var scheduler = new Scheduler(manifest, work, store, pool.Size, messages);
        InPool(scheduler, scheduler.Total, scheduler.Work);
        var again = Check(scheduler, EntrantCheck.Due(work, manifest, store))
            .ConvertAll(pairing => pairing.InOwnProcesses(manifest.RunsOf(pairing.Record)));
        playedBefore += scheduler.Total;
        if (again.Count > 0)
        {
            Play(manifest, again);
        }

        return again.ConvertAll(pairing => pairing.Record);
    }

    private void InPool(Scheduler scheduler, long jobs, Action<WorkerSlot> job)
    {
        void Tick()
        {
            // In this order, no run is reported that is not on disk.
            var progress = scheduler.Progress();
            SideFiles.Check();
            store.Commit();
            Report(progress with { Done = playedBefore + progress.Done, Total = playedBefore + progress.Total });
        }

        try
        {
            pool.Run(jobs, job, Tick, cancellation);
        }
        catch (OperationCanceledException)
        {
            SideFiles.Check();
            store.Commit();
            throw;
        }

        Tick();
    }

    /// <summary>Carries out checks in the pool, and returns the pairings that need a process for each run.</summary>
    private List<PairingWork> Check(Scheduler scheduler, List<EntrantCheck> checks)
    {
        var waiting = new ConcurrentQueue<EntrantCheck>(checks);
        InPool(scheduler, checks.Count, slot =>
        {
            while (waiting.TryDequeue(out var check))
            {
                check.Run(slot, Inputs);
            }
        });
        checks.FindAll(check => check.Outcome == ReplayCheck.Pending).ForEach(check => messages.Warn(
            $"A file of {check.Name} changed while the tournament played, so its runs could not be checked."));
        var failed = checks.FindAll(check => check.Outcome == ReplayCheck.OwnProcess);
        failed.ForEach(check => messages.Note(
            $"A run of {check.Name} gave other numbers in a fresh process than after earlier runs. "
            + "Its runs are played again, each in its own process."));
        return [.. failed.SelectMany(check => check.Pairings)];
    }
}
