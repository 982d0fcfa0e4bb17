using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Tournaments;

/// <summary>Plays tournaments from code, as <c>arena run</c> does.</summary>
public static class Tournament
{
    /// <summary>Plays the runs that the results folder lacks, and returns that folder's full path.</summary>
    /// <param name="fileOrPreset">The path of a tournament file, or the name of a preset.</param>
    /// <param name="settings">What to change about it, and where to play.</param>
    /// <exception cref="InputException">The message lists every fault of the tournament. No run was played.</exception>
    /// <exception cref="IOException">Results could not be written. Those already stored are kept.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. Finished runs are kept.</exception>
    public static string Run(string fileOrPreset, RunSettings settings)
    {
        using var runner = new Runner(TournamentFile.Load(fileOrPreset, new Messages(settings.Messages)), settings);
        runner.Play(progress => settings.Progress?.Report((progress.Done, progress.Total)));
        return runner.Folder;
    }
}
