namespace Arena.Results;

/// <summary>
/// The one rule for which runs of a tournament count. It goes by the runs' numbers and not by their order of arrival,
/// so the scheduler, the shards and every reader agree however the runs were played.
/// </summary>
/// <remarks>
/// A pairing is skipped if its agent declines run 0; declining a later run would be choosing runs, and is a failure.
/// A pairing is aborted after its first streak of failed runs. An agent whose first runs all take a worker down is
/// given up everywhere, so that it is not tried on every environment of a suite in turn.
/// </remarks>
internal sealed class AbortRule(Manifest manifest)
{
    /// <summary>An agent is aborted everywhere after this many pairings' worth of crashes, and nothing else.</summary>
    private const int HopelessStreaks = 3;

    private readonly Dictionary<PairingRecord, Failures> failures =
        manifest.Pairings.ToDictionary(pairing => pairing, pairing => new Failures(manifest.RunsOf(pairing)));

    private readonly ILookup<string, PairingRecord> byAgent = manifest.Pairings.ToLookup(pairing => pairing.Agent);

    /// <summary>The pairing's runs from this number on are aborted; 0 if it is declined.</summary>
    public int EndOf(PairingRecord pairing) =>
        ReasonToDecline(pairing) is null ? Math.Min(failures[pairing].StreakEnd, failures[pairing].HopelessEnd) : 0;

    /// <summary>Why the agent declined the pairing, or null if it did not.</summary>
    public string? ReasonToDecline(PairingRecord pairing) => failures[pairing].ReasonToDecline;

    public void AddFailure(PairingRecord pairing, RunResult run)
    {
        var known = failures[pairing];
        known.Statuses[run.Run] = run.Status;
        if (run is { Run: 0, Status: RunStatus.Declined })
        {
            known.ReasonToDecline = run.Cause;
        }

        FindStreak(known, run.Run);
        FindHopelessEnd(pairing.Agent);
    }

    private void FindStreak(Failures known, int run)
    {
        var length = manifest.GiveUpAfter;
        var first = run;
        while (run - first < length && known.Statuses.ContainsKey(first - 1))
        {
            first--;
        }

        var end = run + 1;
        while (end - first < length && known.Statuses.ContainsKey(end))
        {
            end++;
        }

        if (end - first >= length)
        {
            known.StreakEnd = Math.Min(known.StreakEnd, first + length);
        }
    }

    private void FindHopelessEnd(string agent)
    {
        var enough = (long)HopelessStreaks * manifest.GiveUpAfter;
        var ends = new List<(Failures Known, int End)>();
        long crashes = 0;
        foreach (var known in byAgent[agent].Select(pairing => failures[pairing]))
        {
            var run = 0;
            while (known.ReasonToDecline is null && run < known.StreakEnd && crashes < enough)
            {
                if (known.Statuses.GetValueOrDefault(run) != RunStatus.Crashed)
                {
                    return;
                }

                crashes++;
                run++;
            }

            ends.Add((known, run));
        }

        if (crashes == enough)
        {
            ends.ForEach(found => found.Known.HopelessEnd = found.End);
        }
    }

    private sealed class Failures(int plannedRuns)
    {
        public Dictionary<int, RunStatus> Statuses { get; } = [];

        public string? ReasonToDecline { get; set; }

        public int StreakEnd { get; set; } = plannedRuns;

        public int HopelessEnd { get; set; } = plannedRuns;
    }
}
