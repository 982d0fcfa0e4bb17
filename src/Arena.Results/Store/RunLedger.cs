using System.Collections;

namespace Arena.Results;

/// <summary>Which of a tournament's runs are accounted for, at a bit for each.</summary>
internal sealed class RunLedger(Manifest manifest)
{
    private readonly Dictionary<PairingRecord, BitArray> held =
        manifest.Pairings.ToDictionary(pairing => pairing, pairing => new BitArray(manifest.RunsOf(pairing)));

    /// <summary>
    /// Enters the finished runs of a results file, if there is one, whatever tournament it last played.
    /// </summary>
    public RunLedger WithFinished(string path)
    {
        using var store = ResultStore.OpenIfStarted(path);
        return store is null ? this : WithFinished(store);
    }

    public RunLedger WithFinished(ResultStore store)
    {
        foreach (var pairing in manifest.Pairings)
        {
            foreach (var (run, _) in store.Stored(pairing, manifest.RunsOf(pairing), withDetail: false))
            {
                held[pairing][run.Run] |= run.Status == RunStatus.Finished;
            }
        }

        return this;
    }

    /// <summary>Enters a run, and says whether it was missing.</summary>
    public bool Enter(PairingRecord pairing, int run) => !held[pairing][run] && (held[pairing][run] = true);

    public IEnumerable<int> Missing(PairingRecord pairing)
    {
        var runs = held[pairing];
        return Enumerable.Range(0, runs.Length).Where(run => !runs[run]);
    }
}
