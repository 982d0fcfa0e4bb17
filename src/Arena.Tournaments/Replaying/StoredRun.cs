using Arena.Models.Text;
using Arena.Results;

namespace Arena.Tournaments.Replaying;

/// <summary>The run of a store that is to be played again.</summary>
internal sealed record StoredRun(StoredTournament Tournament, PairingRecord Pairing, RunResult Result)
{
    /// <summary>Of more names than this, a message only counts the rest.</summary>
    private const int MaxNamesShown = 20;

    /// <summary>Allows for another order of additions, as in another release.</summary>
    private const double Rounding = 1e-12;

    public EnvironmentRecord Environment => Tournament.Planned.EnvironmentOf(Pairing);

    public bool HasModel => Environment.Facts.StartValue is not null;

    /// <summary>With no number, the run is the first that failed, or else the one of most regret.</summary>
    public static StoredRun Find(StoredTournament tournament, string? agent, string? environment, int? number)
    {
        var manifest = tournament.Manifest;
        var agentName = Choose("agent", agent, [.. manifest.Agents.Select(entry => entry.Name)]);
        var met = manifest.Pairings.Where(pairing => pairing.Agent == agentName).Select(pairing => pairing.Environment);
        var all = manifest.Environments.Select(record => record.Entry.Name);
        var environmentName = Choose("environment", environment, [.. environment is null && met.Any() ? met : all]);
        if (manifest.Find(environmentName, agentName) is not { } found)
        {
            var skipped =
                manifest.Skipped.First(pair => pair.Environment == environmentName && pair.Agent == agentName);
            throw new InputException($"{agentName} did not play {environmentName}: {skipped.Reason}.");
        }

        var played = tournament.Runs(found, withDetail: false).Where(run => run.Status != RunStatus.Aborted);
        var result = number is null
            ? played.MaxBy(run => run.Status == RunStatus.Finished ? run.Regret : double.PositiveInfinity)
            : played.FirstOrDefault(run => run.Run == number);
        return result is not null ? new(tournament, found, result) : throw new InputException(
            $"No run {(number is null ? "" : $"{number} ")}of {agentName} on {environmentName} was played. "
            + $"The tournament planned runs 0 to {manifest.RunsOf(found) - 1}.");
    }

    /// <summary>The first line of why a run failed.</summary>
    public static string FaultOf(RunResult run) => run.Cause.Split('\n')[0];

    /// <summary>Whether a replay has the stored totals, or has failed with the stored fault.</summary>
    public bool Matches(RunResult replayed) => Result.Status == RunStatus.Finished
        ? replayed.Status == RunStatus.Finished
            && replayed.Steps == Result.Steps
            && AreClose(replayed.Regret, Result.Regret + ChargeNotStored(replayed))
            && AreClose(replayed.Cost, Result.Cost + (HasModel ? 0 : ChargeNotStored(replayed)))
        : replayed.Status != RunStatus.Finished && FaultOf(replayed) == FaultOf(Result);

    /// <summary>What a replay pays for cut episodes that the release which stored the run did not charge.</summary>
    public double ChargeNotStored(RunResult replayed) =>
        Tournament.Planned.ChargesCutEpisodes ? 0 : replayed[Measure.Unfinished];

    private static bool AreClose(double replayed, double stored) =>
        Math.Abs(replayed - stored) <= Rounding * Math.Abs(stored);

    private static string Choose(string role, string? asked, string[] names)
    {
        var chosen = asked is null
            ? names is [var only] ? only : null
            : Array.Find(names, name => name.Equals(asked, StringComparison.OrdinalIgnoreCase));
        var listed = string.Join(", ", names.Take(MaxNamesShown))
            + (names.Length > MaxNamesShown ? $" and {names.Length - MaxNamesShown} more" : "");
        return chosen ?? throw new InputException(asked is null
            ? $"Name one {role} with --{role}. There are {listed}."
            : $"No {role} of this tournament is named \"{asked}\".{Spelling.Hint(asked, names)} There are {listed}.");
    }
}
