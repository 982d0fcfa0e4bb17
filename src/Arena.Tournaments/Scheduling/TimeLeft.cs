namespace Arena.Tournaments.Scheduling;

/// <summary>How far a tournament's missing runs have come.</summary>
/// <param name="Done">The runs that are played or given up.</param>
/// <param name="Total">The runs that were missing at the start.</param>
/// <param name="TimeLeft">Null until some run has finished.</param>
internal readonly record struct TournamentProgress(long Done, long Total, TimeSpan? TimeLeft);

/// <summary>What is known of the speed of one pairing, and how much of it remains.</summary>
internal sealed record PairingPace(
    string Environment, string Agent, double EpisodesLeft, double? SecondsPerEpisode);

/// <summary>
/// Estimates the work that remains. A pairing that has finished runs counts at its own speed. One that has not is
/// taken to be as much slower than usual as its agent is elsewhere, times as much as its environment is.
/// </summary>
internal static class TimeLeft
{
    /// <summary>Below the clock's resolution. It keeps the logarithm of a very quick run finite.</summary>
    private const double MinSeconds = 1e-12;

    /// <summary>Enough to come within a percent, which is far below the noise of the timings.</summary>
    private const int Rounds = 6;

    /// <summary>The seconds that one worker would need; null if no speed is known.</summary>
    public static double? Seconds(IReadOnlyList<PairingPace> pairings)
    {
        var timed = pairings.Where(pairing => pairing.SecondsPerEpisode is not null).ToList();
        if (timed.Count == 0)
        {
            return null;
        }

        // Fits log(seconds) = environment's term + agent's term, by turns.
        static double Log(PairingPace pairing) => Math.Log(Math.Max(pairing.SecondsPerEpisode!.Value, MinSeconds));
        var byEnvironment = timed.ToLookup(pairing => pairing.Environment);
        var byAgent = timed.ToLookup(pairing => pairing.Agent);
        Dictionary<string, double> environments = [];
        Dictionary<string, double> agents = [];
        for (var round = 0; round < Rounds; round++)
        {
            environments = byEnvironment.ToDictionary(
                group => group.Key,
                group => group.Average(timing => Log(timing) - agents.GetValueOrDefault(timing.Agent)));
            agents = byAgent.ToDictionary(
                group => group.Key, group => group.Average(timing => Log(timing) - environments[timing.Environment]));
        }

        var usualEnvironment = environments.Values.Average();
        var usualAgent = agents.Values.Average();
        double Guess(PairingPace pairing) => Math.Exp(
            environments.GetValueOrDefault(pairing.Environment, usualEnvironment)
            + agents.GetValueOrDefault(pairing.Agent, usualAgent));
        return pairings.Sum(pairing => pairing.EpisodesLeft * (pairing.SecondsPerEpisode ?? Guess(pairing)));
    }
}
