using System.CommandLine;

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

    public static Func<ParseResult, string[]> AddedAgents(this Command command) =>
        command.RepeatedFlag("--agent", "Adds an entrant, by name or file.");

    public static Func<ParseResult, int?> At(this Command command) =>
        command.Flag<int?>("--at", "The number of a tournament in arena history; by default the latest.");

    public static Func<ParseResult, bool> Json(this Command command) =>
        command.Flag<bool>("--json", "Prints the results as JSON.");
}
