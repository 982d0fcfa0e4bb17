using System.Globalization;
using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Cli.Tuning;

/// <summary>The tuned agent as an entry of a tournament file.</summary>
internal sealed class TunedEntry
{
    private readonly PluginRequest request;
    private readonly Dictionary<string, (string[] Paths, bool IsList)> files;

    /// <summary>The full path of the agent's file; null for a plugin that is used by its name.</summary>
    private readonly string? agentFile;

    /// <summary>Null for an agent that is no program.</summary>
    private readonly CommandLine? command;

    /// <param name="tuner">Has played the trials.</param>
    /// <param name="trials">Best first.</param>
    public TunedEntry(Tuner tuner, List<Trial> trials)
    {
        request = tuner.Agent.Request;
        var best = trials[0];
        var written = trials.SelectMany(trial => trial.With.Keys).ToList();
        written.AddRange(request.With?.Entries.Select(entry => entry.Key.Text) ?? []);
        With = tuner.Agent.Record.Options
            .Where(option => written.Exists(key => Scalars.SameWord(key, option.Key)))
            .Where(option => !best.With.ContainsKey(option.Key))
            .Concat(best.With)
            .ToDictionary();
        files = tuner.Space.FilesOf(best.With.ToDictionary());
        var isFile = SourceFiles.IsOne(request.Use) || AgentLibrary.HasExtension(request.Use);
        var origin = request.IsAdded ? Environment.CurrentDirectory : tuner.TournamentFolder;
        var given = tuner.Agent.Entry.Options.GetValueOrDefault(ProgramOptions.CommandKey);
        command = tuner.Agent.Entry.Plugin == HostAgents.Program ? new(given!, origin) : null;
        agentFile = isFile ? UserFiles.Find(request.Use, origin, out _) : null;
    }

    /// <summary>For JSON, which has no folder of its own: the file of --agent is named in full.</summary>
    public string Use => request.IsAdded ? agentFile ?? request.Use : request.Use;

    /// <summary>The options that were entered and those that were searched, with the best trial's values.</summary>
    public Dictionary<string, string> With { get; }

    public static string Flow(IReadOnlyDictionary<string, string> with) =>
        $"{{{string.Join(", ", with.Select(option => $"{option.Key}: {Quote(option.Value)}"))}}}";

    /// <summary>The entry for a tournament file in a folder, from which its paths then lead.</summary>
    public string YamlIn(string folder)
    {
        string Relative(string path) => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');

        // A bare name would be looked for on PATH if it is an interpreter's, and a bracket would start a list.
        string Local(string path) => Relative(path) is ['.', '.', '/', ..] up ? up : $"./{Relative(path)}";
        string ValueOf(string key) => !files.TryGetValue(key, out var option) ? With[key]
            : option.IsList ? $"[{string.Join(", ", option.Paths.Select(Local).Select(Quote))}]"
            : Local(option.Paths[0]);
        var use = agentFile is null ? request.Use : Local(agentFile);
        var view = (request as AgentSpec)?.View;
        (string Key, string? Value)[] keys =
        [
            command is null
                ? ("use", Quote(use))
                : ("command", $"[{string.Join(", ", command.MovedTo(folder).Words.Select(Quoted))}]"),
            ("name", request.Name is { } given ? Quote(given) : null),
            ("view", view?.Name),
            ("horizon", view?.Horizon?.ToString(CultureInfo.InvariantCulture)),
            ("maxCost", view?.MaxCost?.ToString(CultureInfo.InvariantCulture)),
            ("with", Flow(With.Keys.ToDictionary(key => key, ValueOf))),
        ];
        var lines = keys.Where(key => key.Value is not null).Select(key => $"{key.Key}: {key.Value}\n");
        return $"agents:\n  - {string.Join("    ", lines)}";
    }

    private static string Quote(string text) =>
        text is ['[' or '{' or '"', ..]
        || text.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '+' or '/')
            ? text
            : Quoted(text);

    private static string Quoted(string text) => $"'{text.Replace("'", "''")}'";
}
