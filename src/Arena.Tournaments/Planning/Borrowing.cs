using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Planning;

/// <summary>
/// Takes runs from another folder or an archive, where they have the keys that this tournament's would.
/// </summary>
internal static class Borrowing
{
    /// <summary>More reasons than these would hide the rest of what the command says.</summary>
    private const int MaxReasons = 5;

    public static void Take(
        string source, Resumption resumption, ResultWriter store, CurrentInputs current, Messages messages)
    {
        using var other = ResultStore.Open(source);
        var theirs = other.Latest;
        var taken = 0L;
        var reasons = new List<string>();
        foreach (var pairing in resumption.Manifest.Pairings)
        {
            if (theirs.Planned.Find(pairing.Environment, pairing.Agent) is not { } same)
            {
                continue;
            }

            var changedInputs = theirs.InputsOf(same).SelectMany(set => Resumption.ChangedIn(set, pairing, current))
                .Select(name => $"{name} changed").ToList();
            if (same.ContentKey != pairing.ContentKey || changedInputs.Count > 0)
            {
                var now = pairing.InGeneration(same.Generation);
                reasons.AddRange(Changes.Between(theirs.Planned, resumption.Manifest, now).Concat(changedInputs));
                continue;
            }

            var runs = theirs.Finished(same, withDetail: true)
                .TakeWhile(run => run.Result.Run < resumption.Manifest.RunsOf(pairing))
                .Where(run => !resumption.Finished.Contains(pairing, run.Result.Run))
                .Where(run => run.Inputs.HadOwnProcess || !resumption.NeedsOwnProcesses(pairing));
            foreach (var run in runs)
            {
                store.Add(pairing, run);
                resumption.Add(pairing, run);
                taken++;
            }
        }

        store.Commit();
        messages.Note($"Runs taken from {source}, on trust: {taken}.");
        foreach (var reason in reasons.Distinct().Take(MaxReasons))
        {
            messages.Note($"Others of its runs do not serve: {reason}.");
        }
    }
}
