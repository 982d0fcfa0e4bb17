using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Replaying;

namespace Arena.Cli.Commands;

/// <summary>Each method adds a flag to a command, and returns the function that reads it.</summary>
internal static class Flags
{
    public static Func<ParseResult, T?> Flag<T>(this Command command, string name, string description)
    {
        var option = new Option<T>(name) { Description = description };
        command.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public static Func<ParseResult, T> RequiredFlag<T>(this Command command, string name, string description)
    {
        var option = new Option<T>(name) { Description = description, Required = true };
        command.Add(option);
        return parsed => parsed.GetRequiredValue(option);
    }

    public static Func<ParseResult, string[]> RepeatedFlag(this Command command, string name, string description)
    {
        var read = command.Flag<string[]>(name, $"{description} May be repeated.");
        return parsed => read(parsed) ?? [];
    }

    public static Func<ParseResult, string[]> PluginFolders(this Command command) =>
        command.RepeatedFlag("--plugins", "Another folder of plugins.");

    /// <summary>The flags that say where plugins are, and what their workers may use.</summary>
    public static Func<ParseResult, RunSettings> WorkerFlags(this Command command, double usualStepTimeout)
    {
        var workers = command.Flag<int?>("--workers", "Runs played at once; by default one for each processor.");
        var plugins = command.PluginFolders();
        var stepTimeout = command.Flag<double?>(
            "--step-timeout", $"Seconds that one step may take; by default {usualStepTimeout}.");
        var runTimeout = command.Flag<double?>("--run-timeout", "Seconds that one run may take; by default no limit.");
        var memory = command.Flag<int?>("--memory", "Megabytes that one worker may use; by default 4096.");
        return parsed => new()
        {
            Workers = workers(parsed),
            Plugins = plugins(parsed),
            StepTimeout = stepTimeout(parsed),
            RunTimeout = runTimeout(parsed),
            Memory = memory(parsed),
            Messages = ProgressDisplay.Messages,
            Cancellation = TournamentArguments.OnInterrupt(),
        };
    }

    public static Func<ParseResult, string[]> AddedAgents(this Command command) =>
        command.RepeatedFlag("--agent", "Adds an entrant: a name, a file, or a command in quotation marks.");

    public static Func<ParseResult, string?> View(this Command command) =>
        command.Flag<string>("--view", "Shows SSPs to that agent as uniform, horizon or continuing.");

    public static Func<ParseResult, int?> At(this Command command) =>
        command.Flag<int?>("--at", "The number of a tournament in arena history; by default the latest.");

    /// <summary>
    /// The result goes to the folder in which a tournament was played, as its code may read files there.
    /// </summary>
    public static Action<ParseResult, ResultStore, StoredTournament> WorkingFolder(this Command command)
    {
        var origin = command.Flag<string>("--from", "The folder in which arena run was given, if it has moved.");
        return (parsed, store, stored) =>
        {
            var folder = origin(parsed) ?? new StoredCommand(stored.Planned).FindWorkingFolder(store.Folder);
            Environment.CurrentDirectory = Directory.Exists(folder)
                ? folder
                : throw new InputException($"--from is \"{folder}\", which is no folder.");
        };
    }

    public static Func<ParseResult, bool> Json(this Command command) =>
        command.Flag<bool>("--json", "Prints the results as JSON.");

    /// <summary>The flag --with, and those that stand for its commonest keys.</summary>
    public static Func<ParseResult, Dictionary<string, string>> FormatOptions(this Command command, string description)
    {
        var with = command.RepeatedFlag("--with", description);
        var discount = command.Flag<string>("--discount", "For a discounted problem: the chance of going on.");
        var dt = command.Flag<string>("--dt", "For a plant whose A and B are continuous: the time of one step.");
        static IEnumerable<string> Word(string key, string? value) => value is null ? [] : [$"{key}={value}"];
        return parsed => KeyValues.Parse(
            [.. with(parsed), .. Word("discount", discount(parsed)), .. Word("dt", dt(parsed))], "--with");
    }
}
