using System.Globalization;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Tournaments.Replaying;

/// <summary>Reads back what <see cref="Overrides.Command"/> has written into a store.</summary>
internal sealed class StoredCommand(Manifest manifest)
{
    /// <summary>The words after "arena run": the file or preset, and then flags, each with a value.</summary>
    private readonly string[] words = CommandLine.Split(manifest.Command) is ["arena", "run", _, ..] all
        ? all[2..]
        : throw new InputException("These results are a comparison, which has no code. Name one of its sources.");

    public RunSettings Settings => new()
    {
        Seed = manifest.Seed,
        EpisodeFactor = Number("--episode-factor"),
        Measures = Values("--measure"),
        Plugins = Values("--plugins"),
        Agents = Values("--agent"),
        View = Values("--view").FirstOrDefault(),
        StepTimeout = Number("--step-timeout"),
        RunTimeout = Number("--run-timeout"),
        Memory = (int?)Number("--memory"),
    };

    /// <summary>The tournament's file or preset.</summary>
    public string Origin => words[0];

    private bool IsPreset => Presets.Text(Origin) is not null;

    /// <summary>The tournament as its file then stated it. Its paths start from the current folder.</summary>
    public TournamentSpec ParseFile() => TournamentFile.Parse(
        manifest.Source,
        Origin,
        IsPreset ? Environment.CurrentDirectory : Path.GetDirectoryName(Path.GetFullPath(Origin))!);

    /// <summary>
    /// The folder in which the command was given. Results may have moved, and release 1.0 did not record it, so the
    /// current folder and the one above results/NAME are tried too, for the files that the command names.
    /// </summary>
    public string FindWorkingFolder(string resultsFolder)
    {
        string?[] guesses = [manifest.WorkingFolder, Environment.CurrentDirectory, "../.."];
        var folders = guesses.OfType<string>()
            .Select(guess => Path.GetFullPath(guess, resultsFolder))
            .Where(Directory.Exists);
        string[] named = [Origin, .. Settings.Plugins, .. Settings.Agents];
        return folders.MaxBy(folder => named.Count(name => Path.Exists(Path.Combine(folder, name))))!;
    }

    private string[] Values(string flag) =>
        [.. words.Zip(words.Skip(1)).Where(pair => pair.First == flag).Select(pair => pair.Second)];

    private double? Number(string flag) =>
        Values(flag) is [var text] ? double.Parse(text, CultureInfo.InvariantCulture) : null;
}
