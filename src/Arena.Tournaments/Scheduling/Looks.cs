using Arena.Results;

namespace Arena.Tournaments.Scheduling;

/// <summary>Tells which pairings of a tournament have an order that is still open.</summary>
internal delegate IEnumerable<PairingRecord> OpenOrders(IResults results);

/// <summary>
/// The numbers of runs at which --until-settled tests the orders. They depend on the most runs alone, so that neither
/// the workers nor a resume can change where a tournament stops.
/// </summary>
internal static class Looks
{
    /// <summary>No order is established on fewer runs.</summary>
    private const int First = 25;

    /// <summary>Each look doubles the runs, and the last has the most.</summary>
    public static int After(int runs, int most) => Math.Min(Math.Max(First, 2 * runs), most);

    public static int CountUpTo(int most)
    {
        var count = 0;
        for (var runs = 0; runs < most; runs = After(runs, most))
        {
            count++;
        }

        return count;
    }

    /// <summary>The tournament with the runs of its first look.</summary>
    public static Manifest Begin(Manifest manifest) => manifest with
    {
        RunsByKey = manifest.Pairings.ToDictionary(
            pairing => pairing.Key, pairing => After(0, manifest.EnvironmentOf(pairing).Runs)),
    };

    /// <summary>
    /// The tournament with the runs of its next look; null if it is over. Of the open pairings in an environment, any
    /// that stopped earlier first catches up with the others.
    /// </summary>
    public static Manifest? Next(Manifest manifest, IEnumerable<PairingRecord> open)
    {
        var runs = manifest.RunsByKey!.ToDictionary();
        foreach (var pairings in open.Distinct().GroupBy(pairing => manifest.Together ? "" : pairing.Environment))
        {
            var next = After(pairings.Min(manifest.RunsOf), int.MaxValue);
            foreach (var pairing in pairings)
            {
                runs[pairing.Key] = Math.Max(runs[pairing.Key], Math.Min(next, manifest.EnvironmentOf(pairing).Runs));
            }
        }

        return runs.Any(entry => entry.Value > manifest.RunsByKey![entry.Key]) ? manifest with { RunsByKey = runs }
            : null;
    }
}
