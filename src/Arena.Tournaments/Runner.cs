using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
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
    /// <summary>Keeps a folder's name well within what every file system allows.</summary>
    private const int LongestFolderName = 100;

    /// <summary>Of more changes than this, the rest are only counted.</summary>
    private const int MaxChangesShown = 10;

    private readonly RunSettings settings;
    private readonly Messages messages;
    private readonly TournamentSpec spec;
    private readonly Roster roster;
    private readonly WorkerPool pool;
    private readonly string scratch = Path.Combine(Path.GetTempPath(), $"arena-{Guid.NewGuid():N}");
    private ResultWriter? writer;

    /// <summary>Checks the tournament, or throws <see cref="InputException"/>.</summary>
    public Runner(TournamentSpec file, RunSettings settings, Shard? shard = null)
    {
        this.settings = settings;
        Shard = shard;
        messages = new(settings.Messages);
        spec = Overrides.Apply(file, settings, messages);
        Folder = FolderOf(spec, settings);
        var workers =
            spec.Faults.Count > 0 ? 0 : settings.Workers ?? (settings.InProcess ? 1 : Environment.ProcessorCount);
        var folders = PluginFolders.With(settings.Plugins);
        var solutions = shard is null ? scratch : Path.Combine(Shard.FolderIn(Folder), "solutions");
        var log = new PluginLog(Path.ChangeExtension(StorePath, ".log"), messages);
        var setup = new WorkerSetup(folders, solutions, spec.Limits) { ScratchFolder = scratch };
        pool = new(workers, settings.InProcess, setup, log.Write);

        // The second worker would only slow the start of a tournament of one run.
        pool.WarmUp(spec is { Environments: [{ Runs: 1 }], Agents.Count: 1 } ? 1 : 2);
        try
        {
            var catalog = new PluginCatalog(folders);
            roster = Roster.Of(spec, catalog, messages);
            Inputs = new(catalog, roster.Launchers);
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

    public CurrentInputs Inputs { get; }

    /// <summary>Builds and solves each environment on first use, or throws <see cref="InputException"/>.</summary>
    public Plan Plan => field ??= Plan.Of(
        spec,
        roster,
        EnvironmentDescriber.Describe(spec, roster, pool, messages, settings.Cancellation),
        Overrides.Command(spec, settings));

    public string StorePath => Shard?.StoreIn(Folder) ?? MainStorePath;

    private string MainStorePath => Path.Combine(Folder, ResultStore.FileName);

    public static string FolderOf(TournamentSpec spec, RunSettings settings) => Path.GetFullPath(
        settings.Out is { Length: > 0 } chosen ? chosen : Path.Combine("results", SafeName(spec.Name)));

    /// <summary>
    /// Plays what the store lacks, and checks the runs that shared a process. The store stays locked against other
    /// writers until this is disposed.
    /// </summary>
    public void Play(Action<TournamentProgress> report)
    {
        var plan = Plan;
        var store = new ResultWriter(StorePath);
        writer = store;
        var resumption = Resume(store);
        store.Begin(resumption.Manifest, resumption.InputsOf);
        foreach (var source in settings.Reuse)
        {
            Borrowing.Take(source, resumption, store, Inputs, messages);
        }

        var rounds = new Rounds(pool, store, messages, settings.Cancellation)
        {
            SideFiles = new(roster, resumption.Manifest, store, messages),
            Inputs = Inputs,
            Report = report,
        };
        var isolated = resumption.Manifest.Pairings.Where(resumption.NeedsOwnProcesses).ToHashSet();
        var manifest = settings.OpenOrders is null ? resumption.Manifest : Looks.Begin(resumption.Manifest);
        Announce(manifest, resumption);
        for (Manifest? before = null; manifest is not null; (before, manifest) = (manifest, NextLook(manifest)))
        {
            PairingWork WorkOf(PairingRecord pairing)
            {
                var job = plan.JobOf(pairing) with { InOwnProcesses = isolated.Contains(pairing) };
                var runs = Missing(pairing, manifest, resumption).Where(run => run >= (before?.RunsOf(pairing) ?? 0));
                return new(pairing, job, [.. runs], Owns(pairing)) { IsUsers = manifest.AgentOf(pairing).IsOwn };
            }

            if (manifest.RunsByKey is not null)
            {
                store.SetRuns(manifest);
            }

            isolated.UnionWith(rounds.Play(manifest, [.. manifest.Pairings.Select(WorkOf)]));
        }

        pool.Dispose();
    }

    public void Dispose()
    {
        pool.Dispose();
        writer?.Dispose();
        if (Directory.Exists(scratch))
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static string Several(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string SafeName(string name) =>
        string.Concat(name.Take(LongestFolderName).Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c : '-'));

    private static IEnumerable<int> Missing(PairingRecord pairing, Manifest manifest, Resumption resumption) =>
        resumption.Finished.Missing(pairing).TakeWhile(run => run < manifest.RunsOf(pairing));

    /// <summary>Null when the tournament is over.</summary>
    private Manifest? NextLook(Manifest manifest)
    {
        if (settings.OpenOrders is null)
        {
            return null;
        }

        using var played = ResultStore.Open(StorePath);
        return Looks.Next(manifest, settings.OpenOrders(played.Latest));
    }

    /// <summary>Finds the stored runs that serve, and says why any others do not.</summary>
    private Resumption Resume(ResultWriter store)
    {
        using var main = ResultStore.OpenIfStarted(MainStorePath);
        using var own = Shard is null ? null : ResultStore.OpenIfStarted(StorePath);
        var manifest = Plan.InGenerations(main, own, settings.Fresh) with
        {
            WorkingFolder = Path.GetRelativePath(Folder, Environment.CurrentDirectory)
                .Replace(Path.DirectorySeparatorChar, '/'),
        };
        if (settings.Fresh && own is not null)
        {
            // Until a merge, the folder's own store gives every shard the same new generation each time it is asked.
            store.Discard(manifest);
        }

        ResultStore[] stores = [.. new[] { main, own }.OfType<ResultStore>()];
        var resumption = new Resumption(manifest, stores, Inputs);
        if (!settings.Fresh && stores is [.., var nearest])
        {
            Explain(resumption.ChangesSince(nearest, Inputs));
        }

        return resumption;
    }

    private void Explain(ILookup<string, PairingRecord> changes)
    {
        foreach (var change in changes.Take(MaxChangesShown))
        {
            var first = change.First();
            var which =
                change.Count() == 1 ? $"{first.Agent} on {first.Environment}" : Several(change.Count(), "pairing");
            messages.Note($"Playing {which} again: {change.Key}.");
        }

        if (changes.Count > MaxChangesShown)
        {
            messages.Note($"There are {changes.Count - MaxChangesShown} more changes, which arena history lists.");
        }
    }

    private void Announce(Manifest manifest, Resumption resumption)
    {
        long Count(Func<PairingRecord, IEnumerable<int>> runs) =>
            manifest.Pairings.Sum(pairing => runs(pairing).LongCount(Owns(pairing)));
        var planned = Count(pairing => Enumerable.Range(0, manifest.RunsOf(pairing)));
        var missing = Count(pairing => Missing(pairing, manifest, resumption));
        messages.Note(
            $"{manifest.Name}: {Several(manifest.Pairings.Count, "pairing")}, {Several(missing, "run")} to play"
            + (planned > missing ? $" ({planned - missing} already stored)" : "")
            + (settings.OpenOrders is null ? "." : ", and then more while an order is open."));
    }

    private Func<int, bool> Owns(PairingRecord pairing)
    {
        var (index, count) = Shard ?? new(0, 1);
        var shardOf = Shard.Dealer(pairing, count);
        return run => shardOf(run) == index;
    }
}
