using Arena.Results;

namespace Arena.Tournaments.Shards;

/// <summary>The shards in one results folder, taken together.</summary>
internal sealed class ShardSet(string folder)
{
    private string MainStore => Path.Combine(folder, ResultStore.FileName);

    /// <summary>The shards that lack runs of a tournament, or whose stores still name another.</summary>
    public SortedSet<int> Unfinished(Manifest manifest, int count)
    {
        var (ledger, outdated) = (new RunLedger(manifest).WithFinished(MainStore), new List<int>());
        var declined = new HashSet<string>();
        foreach (var (shard, planned) in Started())
        {
            if (shard.Count != count)
            {
                throw new InputException(
                    $"{shard.StoreIn(folder)} is one of {shard.Count} shards, not {count}. "
                        + $"Keep to --shards {shard.Count}, "
                    + $"or run arena merge and then delete {Shard.FolderIn(folder)}.");
            }

            using var store = new ResultStore(shard.StoreIn(folder));
            ledger.WithFinished(store);
            outdated.AddRange(planned.Difference(manifest) is null ? [] : [shard.Index]);
            declined.UnionWith(planned.Pairings.Except(store.Manifest.Pairings).Select(pairing => pairing.Key));
        }

        var played = manifest.Pairings.Where(pairing => !declined.Contains(pairing.Key));
        return [.. outdated, .. Lacking(played, ledger, count)];
    }

    /// <summary>
    /// Copies every shard's runs to the folder's own store, and returns the shards that still lack some.
    /// </summary>
    public (SortedSet<int> Missing, int Count) Merge()
    {
        var shards = Started();
        var (first, manifest) = Reference(shards);
        using var writer = new ResultWriter(MainStore, manifest);
        var ledger = new RunLedger(manifest).WithFinished(MainStore);
        foreach (var (shard, _) in shards)
        {
            using var store = new ResultStore(shard.StoreIn(folder));
            foreach (var pairing in manifest.Pairings)
            {
                var runs = store.Stored(pairing, manifest.RunsOf(pairing), withDetail: true);
                foreach (var run in runs.Where(run => ledger.Enter(pairing, run.Result.Run)))
                {
                    writer.Add(pairing, run);
                }
            }

            writer.Commit();
        }

        using var merged = new ResultStore(MainStore);
        return ([.. Lacking(merged.Manifest.Pairings, ledger, first.Count)], first.Count);
    }

    private static IEnumerable<int> Lacking(IEnumerable<PairingRecord> pairings, RunLedger ledger, int count) =>
        pairings.SelectMany(pairing => ledger.Missing(pairing).Select(Shard.Dealer(pairing, count))).Distinct();

    /// <summary>The tournament that most shards hold. Throws if any holds another.</summary>
    private (Shard, Manifest) Reference(List<(Shard Shard, Manifest Planned)> shards)
    {
        if (shards.Count == 0)
        {
            throw new InputException(
                $"There are no shards in {Shard.FolderIn(folder)}. Name the --out of arena submit or arena run "
                    + "--shard.");
        }

        var (first, manifest) = shards.GroupBy(other => (other.Shard.Count, other.Planned.Identity()))
            .MaxBy(group => group.Count())!.First();
        List<string> faults =
        [
            .. from other in shards
               let difference = other.Shard.Count == first.Count
                   ? other.Planned.Difference(manifest)
                   : $"it is one of {other.Shard.Count} shards, not {first.Count}"
               where difference is not null
               select $"{other.Shard.StoreIn(folder)} is from another tournament than shard {first}: {difference}. "
                   + "Play it again, or move it away.",
        ];
        return faults.Count == 0 ? (first, manifest) : throw new InputException(string.Join('\n', faults));
    }

    /// <summary>A shard that was killed before it stored its tournament counts as absent.</summary>
    private List<(Shard Shard, Manifest Planned)> Started()
    {
        var (started, known) = (new List<(Shard, Manifest)>(), new Dictionary<string, Manifest>());
        foreach (var shard in Shard.StoredIn(folder))
        {
            using var store = ResultStore.OpenIfStarted(shard.StoreIn(folder));
            if (store?.Planned is { } planned)
            {
                // Thousands of shards share one copy of a manifest, which can be large.
                var identity = planned.Identity();
                known.TryAdd(identity, planned);
                started.Add((shard, known[identity]));
            }
        }

        return started;
    }
}
