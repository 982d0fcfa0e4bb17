using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Tournaments;

/// <summary>Plays tournaments from code, as <c>arena run</c> does.</summary>
public static class Tournament
{
    /// <summary>
    /// Plays the runs that the results folder lacks, and returns that folder's full path. In a program that references
    /// Arena.Reporting, it also writes the report and the figures there.
    /// </summary>
    /// <param name="fileOrPreset">The path of a tournament file, or the name of a preset.</param>
    /// <param name="settings">What to change about it, and where to play.</param>
    /// <exception cref="InputException">The message lists every fault of the tournament. No run was played.</exception>
    /// <exception cref="IOException">Results could not be written. Those already stored are kept.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. Finished runs are kept.</exception>
    public static string Run(string fileOrPreset, RunSettings settings)
    {
        var messages = new Messages(settings.Messages);
        using var runner = new Runner(TournamentFile.Load(fileOrPreset, messages), settings);
        runner.Play(progress => settings.Progress?.Report((progress.Done, progress.Total)));
        WriteReport(runner.Folder, messages);
        return runner.Folder;
    }

    /// <summary>Arena.Reporting references this library, so it can only be found by name.</summary>
    private static void WriteReport(string folder, Messages messages)
    {
        try
        {
            Type.GetType("Arena.Reporting.Report, Arena.Reporting")?.GetMethod("WriteLatest")!
                .CreateDelegate<Action<string>>()(folder);
        }
        catch (InputException unwritable)
        {
            messages.Warn(unwritable.Message);
        }
    }
}
