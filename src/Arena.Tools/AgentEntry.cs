using System.Globalization;
using Arena.Hosting;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Tools;

/// <summary>An agent as an entry of a tournament file.</summary>
/// <param name="Agent">The agent as it was entered.</param>
/// <param name="TournamentFolder">Where its paths lead from, unless a flag added it.</param>
/// <param name="With">The options to write.</param>
/// <param name="Values">The same options as a worker gets them, with full paths.</param>
internal sealed record AgentEntry(
    Entrant Agent, string TournamentFolder, Dictionary<string, string> With, OptionValues Values)
{
    /// <summary>Null for the name of its plugin or file.</summary>
    public string? Name { get; init; } = Agent.Request.Name;

    /// <summary>For JSON, which has no folder of its own: the file of --agent is named in full.</summary>
    public string Use => Request.IsAdded ? OwnFile ?? Request.Use : Request.Use;

    private PluginRequest Request => Agent.Request;

    private string Origin => Request.IsAdded ? Environment.CurrentDirectory : TournamentFolder;

    /// <summary>The full path of the agent's file; null for a plugin that is used by its name.</summary>
    private string? OwnFile => SourceFiles.IsOne(Request.Use) || AgentLibrary.HasExtension(Request.Use)
        ? UserFiles.Find(Request.Use, Origin, out _)
        : null;

    /// <summary>The values of the options that its entry sets, and of some more.</summary>
    public static Dictionary<string, string> OptionsOf(Entrant agent, IEnumerable<string> moreKeys)
    {
        List<string> keys = [.. moreKeys, .. agent.Request.With?.Entries.Select(entry => entry.Key.Text) ?? []];
        return agent.Record.Options.Where(option => keys.Exists(key => Scalars.SameWord(key, option.Key)))
            .ToDictionary();
    }

    public static string Flow(IReadOnlyDictionary<string, string> with) =>
        $"{{{string.Join(", ", with.Select(option => $"{option.Key}: {Quote(option.Value)}"))}}}";

    /// <summary>The item of a list in a tournament file in this folder, from which its paths lead.</summary>
    public string YamlIn(string folder)
    {
        string Relative(string path) => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');

        // A bare name would be looked for on PATH if it is an interpreter's, and a bracket would start a list.
        string Local(string path) => Relative(path) is ['.', '.', '/', ..] up ? up : $"./{Relative(path)}";
        string ValueOf(string key) => FilesIn(key) is not var (paths, isList) ? With[key]
            : isList ? $"[{string.Join(", ", paths.Select(Local).Select(Quote))}]"
            : Local(paths[0]);
        var use = OwnFile is null ? Request.Use : Local(OwnFile);
        var view = (Request as AgentSpec)?.View;
        var command = Agent.Entry.Plugin == HostAgents.Program
            ? new CommandLine(Agent.Entry.Options[ProgramOptions.CommandKey], Origin)
            : null;
        (string Key, string? Value)[] keys =
        [
            command is null
                ? ("use", Quote(use))
                : ("command", $"[{string.Join(", ", command.MovedTo(folder).Words.Select(Quoted))}]"),
            ("name", Name is { } given ? Quote(given) : null),
            ("view", view?.Name),
            ("horizon", view?.Horizon?.ToString(CultureInfo.InvariantCulture)),
            ("maxCost", view?.MaxCost?.ToString(CultureInfo.InvariantCulture)),
            ("with", Flow(With.Keys.ToDictionary(key => key, ValueOf))),
        ];
        var lines = keys.Where(key => key.Value is not null).Select(key => $"{key.Key}: {key.Value}\n");
        return $"  - {string.Join("    ", lines)}";
    }

    private static string Quote(string text) =>
        text is ['[' or '{' or '"', ..]
        || text.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '+' or '/')
            ? text
            : Quoted(text);

    private static string Quoted(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>The full paths in a declared option that names files; null for any other option.</summary>
    private (string[] Paths, bool IsList)? FilesIn(string key) =>
        Agent.Plugin?.Options.Properties.FirstOrDefault(option => option.Key == key) is { TakesOtherKeys: false } known
        && Values.GetValueOrDefault(key) is [_, ..] paths
        && paths.All(path => Path.IsPathFullyQualified(path) && File.Exists(path))
            ? (paths, known.IsList)
            : null;
}
