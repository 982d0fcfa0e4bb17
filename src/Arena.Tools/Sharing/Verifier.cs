using System.Collections.Concurrent;
using Arena.Models;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Checking;
using Arena.Tournaments.Replaying;
using Arena.Tournaments.Workers;
using static System.FormattableString;

namespace Arena.Tools.Sharing;

/// <summary>A way in which a stored run is not what its code gives.</summary>
internal sealed record Discrepancy(string Environment, string Agent, int Run, string What);

/// <summary>
/// Plays a tournament's stored runs again in new processes, and compares them. The current folder must be the one in
/// which it was played.
/// </summary>
internal sealed class Verifier(StoredTournament stored, RunSettings settings)
{
    /// <summary>A sample takes about this much processor time, or else one run of each pairing.</summary>
    private const double SampleSeconds = 30;

    /// <summary>Allows for the last bits of another machine's logarithms.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Runs are handed to a worker in batches of at most this many.</summary>
    private const int BatchRuns = 50;

    private readonly ConcurrentBag<Discrepancy> found = [];
    private long replayed;

    public long Stored { get; private set; }

    public long Replayed => Interlocked.Read(ref replayed);

    public long Chosen { get; private set; }

    /// <summary>What has changed in the code of the pairings that differ, which may explain them.</summary>
    public List<string> Changes { get; } = [];

    public List<Discrepancy> Discrepancies =>
        [.. found.DistinctBy(run => run with { What = "" }).OrderBy(run => (run.Environment, run.Agent, run.Run))];

    private bool HasOtherScoring => stored.Planned.Engine != ScoringVersion.Current;

    /// <param name="all">Whether to replay every run, and not a sample.</param>
    /// <param name="tick">Is called a few times a second.</param>
    public void Run(bool all, Action tick)
    {
        var pairings = stored.Manifest.Pairings;
        using var plan = new StoredPlan(stored, pairings, settings, TextWriter.Null);
        var batches = new ConcurrentQueue<(PairingRecord Pairing, RunResult[] Runs)>(
            from pairing in pairings.OrderBy(pairing => pairing.Agent, StringComparer.Ordinal)
            from batch in Choose(pairing, all ? double.PositiveInfinity : SampleSeconds / pairings.Count)
                .Chunk(BatchRuns)
            select (pairing, batch));
        Chosen = batches.Sum(batch => (long)batch.Runs.Length);
        var jobs = pairings.ToDictionary(pairing => pairing, plan.JobOf);
        void Work(WorkerSlot slot)
        {
            while (batches.TryDequeue(out var batch))
            {
                foreach (var run in batch.Runs)
                {
                    // Only a process of its own gives a run's true result, but sharing one is quicker and mostly
                    // agrees.
                    var job = jobs[batch.Pairing];
                    if (DifferenceOf(
                        batch.Pairing, run, FreshReplay.Play(slot, job, run.Run, inOwnProcess: false)) is not null)
                    {
                        var again = FreshReplay.Play(slot, job, run.Run, inOwnProcess: job.CheckedEntry is not null);
                        Note(batch.Pairing, run, DifferenceOf(batch.Pairing, run, again));
                    }

                    Interlocked.Increment(ref replayed);
                }
            }
        }

        plan.Pool.Run(batches.Count, Work, tick, settings.Cancellation);
        var differing = found.Select(run => stored.Planned.Find(run.Environment, run.Agent)!).Distinct();
        Changes.AddRange(differing.SelectMany(plan.ChangesOf).Distinct());
    }

    private static bool AreClose(double one, double other) =>
        one.Equals(other)
            || (double.IsFinite(one - other) && Math.Abs(one - other) <= Rounding * (Math.Abs(one) + Math.Abs(other)));

    private static bool AreClose(double[] one, double[] other) =>
        one.Length == other.Length && one.Zip(other).All(pair => AreClose(pair.First, pair.Second));

    /// <summary>Every run's totals must be the ends of its curves, which shows a single edit with no replay.</summary>
    private static string? ContradictionIn(RunResult run) => run.Detail switch
    {
        null => null,
        { Regret: [.., var last] } when !AreClose(last, run.Regret) =>
            Invariant($"regret is stored as {run.Regret}, but its curve ends at {last}"),
        { Realized: [.., var last] } when !AreClose(last, run[Measure.Realized]) =>
            Invariant($"realized is stored as {run[Measure.Realized]}, but its curve ends at {last}"),
        _ => null,
    };

    private void Note(PairingRecord pairing, RunResult run, string? what)
    {
        if (what is not null)
        {
            found.Add(new(pairing.Environment, pairing.Agent, run.Run, what));
        }
    }

    /// <summary>
    /// The sample is drawn anew each time, so that nobody can know which runs are safe to alter. A run that passed a
    /// limit of its machine is not tried again.
    /// </summary>
    private List<RunResult> Choose(PairingRecord pairing, double seconds)
    {
        var runs = stored.Runs(pairing, withDetail: false)
            .Where(run => run.Status is RunStatus.Finished or RunStatus.Failed).ToArray();
        Stored += runs.Length;
        Random.Shared.Shuffle(runs);
        var chosen = new HashSet<int>();
        for (var k = 0; k < runs.Length && seconds > 0; k++)
        {
            chosen.Add(runs[k].Run);
            seconds -= runs[k][Measure.Seconds] > 0 ? runs[k][Measure.Seconds] : 0;
        }

        var sample = new List<RunResult>();
        foreach (var run in stored.Runs(pairing, withDetail: true))
        {
            Note(pairing, run, ContradictionIn(run));
            sample.AddRange(chosen.Contains(run.Run) ? [run] : []);
        }

        return sample;
    }

    private string? DifferenceOf(PairingRecord pairing, RunResult run, RunResult replay)
    {
        if (run.Status != RunStatus.Finished || replay.Status != RunStatus.Finished)
        {
            return run.Status == RunStatus.Finished ? $"the replay failed: {StoredRun.FaultOf(replay)}"
                : replay.Status == RunStatus.Finished ? "it is stored as failed, but the replay finished"
                : null;
        }

        if (HasOtherScoring)
        {
            return new StoredRun(stored, pairing, run).Matches(replay) ? null : Differs(Measure.Regret);
        }

        string Differs(Measure measure) =>
            Invariant($"{measure.Name} is stored as {run[measure]}, but the replay gives {replay[measure]}")
            + (run.Check == ReplayCheck.NotRepeatable ? ". The run is marked as not repeatable" : "");
        var measures = Measure.All.Where(measure => !measure.IsTime && !double.IsNaN(run[measure])).ToList();
        if (measures.Find(measure => !AreClose(run[measure], replay[measure])) is { } differing)
        {
            return Differs(differing);
        }

        var hasSameCurves = run.Detail is { } detail
            && AreClose(detail.Regret, replay.Detail!.Regret)
            && AreClose(detail.Realized, replay.Detail.Realized)
            && measures.TrueForAll(
            measure => AreClose(run.Measures.CurveOf(measure), replay.Measures.CurveOf(measure)));
        return hasSameCurves ? null : "its totals are those of the replay, but a curve is not";
    }
}
