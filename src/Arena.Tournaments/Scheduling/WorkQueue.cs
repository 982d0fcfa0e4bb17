using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Scheduling;

/// <summary>
/// Chooses the pairing that a worker plays next, in a time that hardly grows with the number of environments. The
/// user's own entrants come first, and within those and the others, all advance by stages. The caller holds the
/// scheduler's lock.
/// </summary>
internal sealed class WorkQueue
{
    /// <summary>Another entrant's code needs a new process, so a worker keeps its own for at least this long.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(5);

    private readonly Dictionary<PairingWork, int> places;

    /// <summary>The waiting pairings of each agent's code, the most urgent first.</summary>
    private readonly Dictionary<string, SortedSet<Waiting>> byCode = [];

    private readonly Dictionary<PairingWork, Waiting> listed = [];
    private readonly HashSet<PairingWork> inHand = [];

    public WorkQueue(IReadOnlyList<PairingWork> pairings)
    {
        places = pairings.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (var pairing in pairings)
        {
            Relist(pairing);
        }
    }

    /// <summary>Null if no run waits.</summary>
    /// <param name="loaded">The code of the agent that the worker has loaded, if any.</param>
    /// <param name="loadedFor">How long it has had that code.</param>
    public PairingWork? Choose(string? loaded, TimeSpan loadedFor)
    {
        // Runs come back to a pairing, and its stage moves, only while it is in hand.
        foreach (var pairing in inHand)
        {
            Relist(pairing);
        }

        inHand.RemoveWhere(pairing => pairing.InHand == 0);
        var busy = inHand.Select(pairing => pairing.Agent.Code).ToHashSet();

        // Factories run in the caller's process, and need not be safe for threads.
        bool IsBarred(Entry agent) => agent.Source == EntrySource.Factory && busy.Contains(agent.Code);
        var chosen = byCode.Values
            .SelectMany(waiting => waiting.Where(entry => entry.Pairing.Waiting > 0).Take(inHand.Count + 1))
            .Where(entry => !IsBarred(entry.Pairing.Agent))
            .OrderBy(entry => entry.IsRival)
            .ThenBy(entry => entry.Pairing.Agent.Code == loaded && loadedFor < Turn && !entry.Pairing.Agent.IsBundled
                ? 0
                : entry.Stage)
            .ThenBy(entry => loaded is null || entry.Pairing.Agent.Code != loaded)
            .ThenBy(entry => entry.Pairing.Agent.Code == loaded
                ? entry.Pairing.InHand > 0
                : busy.Contains(entry.Pairing.Agent.Code))
            .ThenBy(entry => entry.Place)
            .FirstOrDefault()?.Pairing;
        if (chosen is not null)
        {
            inHand.Add(chosen);
        }

        return chosen;
    }

    private void Relist(PairingWork pairing)
    {
        var code = pairing.Agent.Code ?? "";
        byCode.TryAdd(code, new(Comparer<Waiting>.Create((one, other) => one.Urgency.CompareTo(other.Urgency))));
        if (listed.Remove(pairing, out var before))
        {
            byCode[code].Remove(before);
        }

        if (pairing.Waiting > 0)
        {
            byCode[code].Add(listed[pairing] = new(pairing, !pairing.IsUsers, pairing.Stage, places[pairing]));
        }
    }

    private sealed record Waiting(PairingWork Pairing, bool IsRival, int Stage, int Place)
    {
        public (bool, int, int) Urgency => (IsRival, Stage, Place);
    }
}
