using System.Diagnostics;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Scheduling;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Checking;

/// <summary>
/// The check of one entrant whose process plays many runs: that its runs are what a fresh process gives. It replays the
/// run that came latest in a used process, those on its smallest and its largest problem, and those of its other
/// pairings while that costs little.
/// </summary>
/// <param name="pairings">The entrant's pairings, which have been played.</param>
/// <param name="manifest">The tournament.</param>
/// <param name="store">Holds the runs, also those that an interrupted command has left unchecked.</param>
internal sealed class EntrantCheck(List<PairingWork> pairings, Manifest manifest, ResultWriter store)
{
    /// <summary>Replays after the first stop at this share of the time that the runs took.</summary>
    private const double ShareOfTime = 0.04;

    /// <summary>A program's factories need not be safe for threads.</summary>
    private static readonly Lock FactoryGate = new();

    private readonly List<(PairingWork Pairing, RunResult Run)> candidates = [];
    private double secondsOfRuns;

    public List<PairingWork> Pairings => pairings;

    public string Name => pairings[0].Job.CheckedEntry!.Name;

    /// <summary>Pending until it has run, and after that if the entrant's files have changed meanwhile.</summary>
    public ReplayCheck Outcome { get; private set; } = ReplayCheck.Pending;

    /// <summary>The checks of the entrants that have runs which await one.</summary>
    public static List<EntrantCheck> Due(IEnumerable<PairingWork> played, Manifest manifest, ResultWriter store)
    {
        var checks = played.Where(pairing => pairing.Job is { CheckedEntry: not null, InOwnProcesses: false })
            .GroupBy(pairing => pairing.Job.CheckedEntry)
            .Select(pairings => new EntrantCheck([.. pairings], manifest, store))
            .ToList();
        checks.ForEach(check => check.ChooseCandidates());
        return checks.FindAll(check => check.candidates.Count > 0);
    }

    /// <summary>Replays, and stores the outcome.</summary>
    public void Run(WorkerSlot slot, CurrentInputs current)
    {
        var clock = Stopwatch.StartNew();
        var outcome = ReplayCheck.Same;
        foreach (var (pairing, run) in candidates.OrderByDescending(other => IsAlwaysReplayed(other.Run)))
        {
            var seconds = run.Status == RunStatus.Finished ? run[Measure.Seconds] : 0;
            var hasTime = clock.Elapsed.TotalSeconds + seconds < ShareOfTime * secondsOfRuns;
            if (outcome == ReplayCheck.Same && (hasTime || IsAlwaysReplayed(run)))
            {
                outcome = FreshReplay.Judge(run, () => Replay(slot, pairing.Job, run.Run));
            }
        }

        if (outcome != ReplayCheck.Same && pairings.Exists(pairing => HasChanged(pairing, current)))
        {
            return;
        }

        foreach (var record in pairings.Select(pairing => pairing.Record))
        {
            if (outcome == ReplayCheck.OwnProcess)
            {
                store.RequireOwnProcesses(record);
            }
            else
            {
                store.MarkChecked(record, manifest.RunsOf(record), outcome);
            }
        }

        Outcome = outcome;
    }

    private static RunResult Replay(WorkerSlot slot, Job job, int run)
    {
        lock (job.Agent!.Source == EntrySource.Factory ? FactoryGate : new())
        {
            return FreshReplay.Play(slot, job, run);
        }
    }

    /// <summary>A replay of other code says nothing of the stored runs.</summary>
    private bool HasChanged(PairingWork pairing, CurrentInputs current)
    {
        lock (current)
        {
            var record = pairing.Record;
            return store.InputsOf(record).Exists(set => Resumption.ChangedIn(set, record, current).Any())
                || pairing.Job.Agent!.HasChanged()
                || pairing.Job.Environment.HasChanged();
        }
    }

    /// <summary>
    /// The latest run that finished, and the latest that failed, which a fresh one might not. And what a learner keeps
    /// from the first problem that it meets cannot fit both the smallest and the largest.
    /// </summary>
    private bool IsAlwaysReplayed(RunResult run)
    {
        var alike = candidates.Select(other => other.Run).Where(other => other.Status == run.Status).ToList();
        static long Size(RunResult other) => other.Count(Measure.Pairs);
        return new[] { alike[0], alike.MinBy(Size), alike.MaxBy(Size) }.Any(other => ReferenceEquals(other, run));
    }

    private void ChooseCandidates()
    {
        foreach (var pairing in pairings)
        {
            var runs = store.Unchecked(pairing.Record, ..manifest.RunsOf(pairing.Record), withDetail: false);
            secondsOfRuns += runs.Sum(run => run[Measure.Seconds]);
            if (runs.MaxBy(run => run.EarlierRuns) is { Run: var latest })
            {
                candidates.Add((pairing, store.Unchecked(pairing.Record, latest..(latest + 1), withDetail: true)[0]));
            }

            if (pairing.FailureInUsedWorker is { } failure)
            {
                candidates.Add((pairing, failure));
            }
        }

        candidates.Sort((one, other) => other.Run.EarlierRuns.CompareTo(one.Run.EarlierRuns));
    }
}
