using System.Collections;

namespace Arena.Results;

/// <summary>A set of a tournament's runs, at a bit for each.</summary>
internal sealed class RunSet(Manifest manifest)
{
    private readonly Dictionary<PairingRecord, BitArray> held =
        manifest.Pairings.ToDictionary(pairing => pairing, pairing => new BitArray(manifest.RunsOf(pairing)));

    public bool Contains(PairingRecord pairing, int run) => held[pairing][run];

    public void Add(PairingRecord pairing, int run) => held[pairing][run] = true;

    public void AddRange(PairingRecord pairing, IEnumerable<int> runs)
    {
        foreach (var run in runs)
        {
            Add(pairing, run);
        }
    }

    /// <summary>Adds the runs of another set of the same tournament.</summary>
    public void UnionWith(RunSet other)
    {
        foreach (var (pairing, runs) in held)
        {
            runs.Or(other.held[pairing]);
        }
    }

    /// <summary>The pairing's runs that are not in the set, in order.</summary>
    public IEnumerable<int> Missing(PairingRecord pairing)
    {
        var runs = held[pairing];
        return Enumerable.Range(0, runs.Length).Where(run => !runs[run]);
    }
}
