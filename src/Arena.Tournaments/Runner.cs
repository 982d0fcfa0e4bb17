using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Scheduling;
using Arena.Tournaments.Shards;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments;

/// <summary>
/// One tournament from file to store: checks it, solves its environments, and plays the missing runs.
/// </summary>
internal sealed class Runner : IDisposable
{
    private readonly RunSettings settings;
    private readonly Messages messages;
    private readonly TournamentSpec spec;
    private readonly Roster roster;
    private readonly WorkerPool pool;
    private readonly int workers;
    private readonly string ownSolutions = Path.Combine(Path.GetTempPath(), $"arena-{Guid.NewGuid():N}");
    private ResultWriter? writer;

    /// <summary>Checks the tournament, or throws <see cref="InputException"/>.</summary>
    public Runner(TournamentSpec file, RunSettings settings, Shard? shard = null)
    {
        this.settings = settings;
        Shard = shard;
        messages = new(settings.Messages);
        spec = Overrides.Apply(file, settings);
        Folder = FolderOf(spec, settings);
        workers = spec.Faults.Count > 0 ? 0 : settings.Workers ?? (settings.InProcess ? 1 : Environment.ProcessorCount);
        var folders = PluginFolders.With(settings.Plugins);
        var solutions = shard is null ? ownSolutions : Path.Combine(Shard.FolderIn(Folder), "solutions");
        var log = new PluginLog(Path.ChangeExtension(StorePath, ".log"), messages);
        pool = new(workers, settings.InProcess, new(folders, solutions, spec.Limits), log.Write);
        pool.WarmUp();
        try
        {
            roster = Roster.Of(spec, new(folders), messages);
        }
        catch (InputException)
        {
            pool.Dispose();
            throw;
        }
    }

    public string Folder { get; }

    /// <summary>The part to play, into a store of its own; null for the whole tournament.</summary>
    public Shard? Shard { get; }

    /// <summary>Builds and solves each environment on first use, or throws <see cref="InputException"/>.</summary>
    public Plan Plan => field ??= Plan.Of(
        spec,
        roster,
        EnvironmentDescriber.Describe(spec, roster, pool, messages, settings.Cancellation),
        Overrides.Command(spec, settings));

    public string StorePath => Shard?.StoreIn(Folder) ?? Path.Combine(Folder, ResultStore.FileName);

    public static string FolderOf(TournamentSpec spec, RunSettings settings) => Path.GetFullPath(
        settings.Out is { Length: > 0 } chosen ? chosen : Path.Combine("results", SafeName(spec.Name)));

    /// <summary>
    /// Plays what the store lacks. The store stays locked against other writers until this is disposed.
    /// </summary>
    public void Play(Action<TournamentProgress> report)
    {
        var manifest = Plan.Manifest;
        var store = new ResultWriter(StorePath, manifest);
        writer = store;
        var work = MissingWork();
        var scheduler = new Scheduler(work, store, workers, manifest.GiveUpAfter, messages);
        var planned = manifest.Pairings.Sum(pairing =>
            Enumerable.Range(0, manifest.RunsOf(pairing)).LongCount(Owns(pairing)));
        messages.Note(
            $"{manifest.Name}: {Several(manifest.Pairings.Count, "pairing")}, {Several(scheduler.Total, "run")} to play"
                + (planned > scheduler.Total ? $" ({planned - scheduler.Total} already stored)." : ".")
        );
        void Tick()
        {
            store.Commit();
            report(scheduler.Progress());
        }

        try
        {
            pool.Run(scheduler.Total, scheduler.Work, Tick, settings.Cancellation);
        }
        catch (OperationCanceledException)
        {
            store.Commit();
            throw;
        }

        Tick();
        pool.Dispose();
    }

    public void Dispose()
    {
        pool.Dispose();
        writer?.Dispose();
        if (Directory.Exists(ownSolutions))
        {
            Directory.Delete(ownSolutions, recursive: true);
        }
    }

    private static string Several(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string SafeName(string name) =>
        string.Concat(name.Take(100).Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c : '-'));

    private List<PairingWork> MissingWork()
    {
        var ledger = new RunLedger(Plan.Manifest).WithFinished(StorePath);
        if (Shard is not null)
        {
            ledger.WithFinished(Path.Combine(Folder, ResultStore.FileName));
        }

        return
        [
            .. Plan.Manifest.Pairings.Select(pairing => new PairingWork(
                pairing,
                Plan.Jobs[pairing],
                [.. ledger.Missing(pairing).Where(Owns(pairing))],
                new(Plan.Manifest.RunsOf(pairing), Plan.Manifest.GiveUpAfter))),
        ];
    }

    private Func<int, bool> Owns(PairingRecord pairing)
    {
        var (index, count) = Shard ?? new(0, 1);
        var shardOf = Shard.Dealer(pairing, count);
        return run => shardOf(run) == index;
    }
}
