using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Planning;

/// <summary>What stores already hold of a tournament, and why any earlier runs no longer serve.</summary>
internal sealed class Resumption
{
    private readonly Dictionary<PairingRecord, List<InputSet>> inputs = [];

    /// <param name="manifest">The tournament, with its keys in the generations that it is to have.</param>
    /// <param name="stores">The stores whose runs may serve.</param>
    /// <param name="current">Tells whether a run's inputs have changed.</param>
    public Resumption(Manifest manifest, IReadOnlyList<ResultStore> stores, CurrentInputs current)
    {
        Manifest = manifest;
        Finished = new(manifest);
        Checked = new(manifest);
        foreach (var pairing in manifest.Pairings)
        {
            var known = stores.SelectMany(store => store.InputsOf(pairing)).Distinct();
            inputs[pairing] = [.. known.Where(set => !ChangedIn(set, pairing, current).Any())];
            var end = manifest.RunsOf(pairing);
            foreach (var run in stores.SelectMany(store => store.FinishedRuns(pairing, inputs[pairing], end)))
            {
                Finished.Add(pairing, run.Run);
                if (run.Check != ReplayCheck.Pending)
                {
                    Checked.Add(pairing, run.Run);
                }
            }
        }
    }

    public Manifest Manifest { get; }

    /// <summary>The runs that need not be played.</summary>
    public RunSet Finished { get; }

    /// <summary>Those of them that await no check.</summary>
    public RunSet Checked { get; }

    /// <summary>The names of the inputs of a set that have changed.</summary>
    public static IEnumerable<string> ChangedIn(InputSet set, PairingRecord pairing, CurrentInputs current) =>
        from input in set.Inputs
        where input.Name != InputSet.OwnProcessName && !current.Has(pairing.Agent, input.Name, input.Hash)
        select input.Name;

    /// <summary>Whether an earlier check has found that a pairing's runs affect each other.</summary>
    public bool NeedsOwnProcesses(PairingRecord pairing) => inputs[pairing].Exists(set => set.HadOwnProcess);

    /// <summary>Notes a run that has been copied into the store.</summary>
    public void Add(PairingRecord pairing, PackedRun run)
    {
        Finished.Add(pairing, run.Result.Run);
        if (run.Inputs != InputSet.Empty && !inputs[pairing].Contains(run.Inputs))
        {
            inputs[pairing].Add(run.Inputs);
        }
    }

    /// <summary>The stored sets of inputs that are unchanged.</summary>
    public IEnumerable<InputSet> InputsOf(PairingRecord pairing) => inputs[pairing];

    /// <summary>
    /// Says what changed since a store's tournaments last held each pairing that has runs to play, with the pairings
    /// that each change concerns.
    /// </summary>
    public ILookup<string, PairingRecord> ChangesSince(ResultStore store, CurrentInputs current)
    {
        var unexplained = Manifest.Pairings.Where(pairing => Finished.Missing(pairing).Any()).ToList();
        var changes = new List<(string Change, PairingRecord Pairing)>();
        foreach (var earlier in store.LatestFirst().TakeWhile(_ => unexplained.Count > 0))
        {
            var held =
                unexplained.FindAll(pairing => earlier.Planned.Find(pairing.Environment, pairing.Agent) is not null);
            foreach (var pairing in held)
            {
                var changedInputs = earlier.InputsOf(pairing).SelectMany(set => ChangedIn(set, pairing, current))
                    .Select(name => $"{name} changed");
                var found = Changes.Between(earlier.Planned, Manifest, pairing).Concat(changedInputs).Distinct();
                changes.AddRange(found.Select(change => (change, pairing)));
            }

            unexplained = [.. unexplained.Except(held)];
        }

        return changes.ToLookup(found => found.Change, found => found.Pairing);
    }
}
