using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Planning;

namespace Arena.Tournaments.Shards;

/// <summary>The shards in one results folder, taken together.</summary>
internal sealed class ShardSet(string folder)
{
    private string MainStore => Path.Combine(folder, ResultStore.FileName);

    /// <summary>The shards that lack runs of a tournament, or whose stores still name another.</summary>
    /// <remarks>It warns of stored runs that no longer serve, as the nodes may differ from this machine.</remarks>
    public SortedSet<int> Unfinished(Manifest manifest, int count, CurrentInputs inputs, IWarnings warnings)
    {
        using var main = ResultStore.OpenIfStarted(MainStore);
        var merged = new Resumption(manifest, main is null ? [] : [main], inputs);
        var finished = merged.Checked;

        // What one shard's check has found voids the runs of the others too.
        ResultStore[] findings = manifest.Pairings.Any(merged.NeedsOwnProcesses) ? [main!] : [];
        var held = HeldTournaments();
        var outdated = new List<int>();
        var declined = new HashSet<string>();
        var relevant = Started().Where(other => other.Shard.Count == count || !held.Contains(other.Identity));
        foreach (var (shard, planned, identity) in relevant)
        {
            if (shard.Count != count)
            {
                throw new InputException(
                    $"{shard.StoreIn(folder)} is one of {shard.Count} shards, not {count}. "
                    + $"Keep to --shards {shard.Count}, or run arena merge first.");
            }

            using var store = Open(shard);
            var own = new Resumption(manifest, [.. findings, store], inputs);
            finished.UnionWith(own.Checked);
            var isCurrent = identity == manifest.Identity() && manifest.Pairings.All(pairing =>
                !store.Latest.InputsOf(pairing).Except(own.InputsOf(pairing)).Any());
            if (!isCurrent)
            {
                outdated.Add(shard.Index);
                foreach (var change in own.ChangesSince(store, inputs))
                {
                    warnings.Warn($"Stored shards are played again, as they differ from what is here: {change.Key}.");
                }
            }

            declined.UnionWith(planned.Pairings.Except(store.Latest.Manifest.Pairings).Select(pairing => pairing.Key));
        }

        var lacking = manifest.Pairings.Where(pairing => !declined.Contains(pairing.Key))
            .SelectMany(pairing => finished.Missing(pairing).Select(Shard.Dealer(pairing, count)));
        return [.. outdated, .. lacking.Distinct()];
    }

    /// <summary>
    /// Copies the shards' runs to the folder's own store, and returns the shards that still lack some.
    /// </summary>
    public (SortedSet<int> Missing, int Count) Merge()
    {
        var (reference, shards) = ChooseTournament();
        var manifest = reference.Planned;
        var inputs = InputsOf(manifest, shards);
        using (var writer = new ResultWriter(MainStore))
        {
            writer.Begin(manifest, pairing => inputs[pairing]);
            Copy(manifest, shards, writer);
        }

        using var merged = Open(MainStore);
        var lacking = merged.Latest.Manifest.Pairings.SelectMany(pairing =>
            Enumerable.Range(0, manifest.RunsOf(pairing))
                .Except(Settled(merged.Latest.Runs(pairing, withDetail: false)))
                .Select(Shard.Dealer(pairing, reference.Shard.Count)));
        return ([.. lacking.Distinct()], reference.Shard.Count);
    }

    /// <summary>The numbers of the runs that await no check.</summary>
    private static IEnumerable<int> Settled(IEnumerable<RunResult> runs) =>
        runs.Where(run => run.Check != ReplayCheck.Pending).Select(run => run.Run);

    private static ResultStore Open(string path) =>
        ResultStore.OpenIfStarted(path) ?? throw new IOException($"{path} was removed while it was being merged.");

    private ResultStore Open(Shard shard) => Open(shard.StoreIn(folder));

    /// <summary>
    /// Finished runs go first, as two shards may have tried one run, and the fault of one not be the other's.
    /// </summary>
    private void Copy(Manifest manifest, List<Shard> shards, ResultWriter writer)
    {
        var copied = new RunSet(manifest);
        using (var main = Open(MainStore))
        {
            foreach (var pairing in manifest.Pairings)
            {
                copied.AddRange(
                    pairing, Settled(main.Latest.Finished(pairing, withDetail: false).Select(run => run.Result)));
            }
        }

        void CopyFromEach(Func<StoredTournament, PairingRecord, IEnumerable<PackedRun>> read)
        {
            foreach (var shard in shards)
            {
                using var store = Open(shard);
                foreach (var pairing in manifest.Pairings)
                {
                    var runs = read(store.Latest, pairing);
                    foreach (var run in runs.Where(run => !copied.Contains(pairing, run.Result.Run)))
                    {
                        writer.Add(pairing, run);
                        copied.Add(pairing, run.Result.Run);
                    }
                }

                writer.Commit();
            }
        }

        CopyFromEach((tournament, pairing) => tournament.Finished(pairing, withDetail: true));
        CopyFromEach((tournament, pairing) => tournament.Failures(pairing, manifest.RunsOf(pairing)));
    }

    /// <summary>
    /// The sets of inputs that the shards' runs had. Throws if two had different versions of one input.
    /// </summary>
    private Dictionary<PairingRecord, HashSet<InputSet>> InputsOf(Manifest manifest, List<Shard> shards)
    {
        var inputs = manifest.Pairings.ToDictionary(pairing => pairing, _ => new HashSet<InputSet>());
        foreach (var shard in shards)
        {
            using var store = Open(shard);
            foreach (var (pairing, known) in inputs)
            {
                foreach (var set in store.Latest.InputsOf(pairing).Where(known.Add))
                {
                    if (set.ConflictWith(known) is { } name)
                    {
                        throw new InputException(
                            $"{shard.StoreIn(folder)} was played with another version of {name} than the shards "
                            + "before it. Play the shards again; only the outdated runs are repeated.");
                    }
                }
            }
        }

        return inputs;
    }

    /// <summary>
    /// The tournament to merge, and its shards. Shards of a tournament that the folder's history holds are left over
    /// from an earlier merge, and are passed over. Any other shard that does not fit is refused.
    /// </summary>
    private (StartedShard Reference, List<Shard> Shards) ChooseTournament()
    {
        var started = Started();
        if (started.Count == 0)
        {
            throw new InputException(
                $"There are no shards in {Shard.FolderIn(folder)}. "
                + "Name the --out of arena submit or arena run --shard.");
        }

        var held = HeldTournaments();
        var unmerged = started.FindAll(other => !held.Contains(other.Identity));
        var newest = started.MaxBy(other => File.GetLastWriteTimeUtc(other.Shard.StoreIn(folder)))!;
        var reference = held.Contains(newest.Identity)
            ? newest
            : unmerged.GroupBy(other => (other.Shard.Count, other.Identity)).MaxBy(group => group.Count())!.First();
        List<string> faults =
        [
            .. from other in unmerged
               let difference = other.Shard.Count == reference.Shard.Count
                   ? other.Planned.Difference(reference.Planned)
                   : $"it is one of {other.Shard.Count} shards, not {reference.Shard.Count}"
               where difference is not null
               select $"{other.Shard.StoreIn(folder)} is from another tournament than shard {reference.Shard}: "
                   + $"{difference}. Play it again, or move it away.",
        ];
        var fitting = started.Where(other =>
            other.Identity == reference.Identity && other.Shard.Count == reference.Shard.Count);
        return faults.Count == 0
            ? (reference, [.. fitting.Select(other => other.Shard)])
            : throw new InputException(string.Join('\n', faults));
    }

    private HashSet<string> HeldTournaments()
    {
        using var main = ResultStore.OpenIfStarted(MainStore);
        return [.. main?.LatestFirst().Select(tournament => tournament.Planned.Identity()) ?? []];
    }

    /// <summary>A shard that was killed before it stored its tournament counts as absent.</summary>
    private List<StartedShard> Started()
    {
        var started = new List<StartedShard>();
        var first = new Dictionary<string, StartedShard>();
        foreach (var shard in Shard.StoredIn(folder))
        {
            using var store = ResultStore.OpenIfStarted(shard.StoreIn(folder));
            if (store?.Latest.Planned is { } planned)
            {
                // Thousands of shards share one copy of a manifest, which can be large.
                var identity = planned.Identity();
                first.TryAdd(identity, new(shard, planned, identity));
                started.Add(first[identity] with { Shard = shard });
            }
        }

        return started;
    }

    private sealed record StartedShard(Shard Shard, Manifest Planned, string Identity);
}
