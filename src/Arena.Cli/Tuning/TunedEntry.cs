using Arena.Hosting;

namespace Arena.Cli.Tuning;

/// <summary>The tuned agent as an entry of a tournament file.</summary>
internal sealed class TunedEntry
{
    private readonly PluginRequest request;
    private readonly Dictionary<string, (string[] Paths, bool IsList)> files;

    /// <summary>The full path of the agent's file; null for a plugin that is used by its name.</summary>
    private readonly string? agentFile;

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
        var isFile = SourceFiles.IsOne(request.Use) || request.Use.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);
        var origin = request.IsAdded ? Environment.CurrentDirectory : tuner.TournamentFolder;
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
        var name = request.Name is { } given ? $"    name: {Quote(given)}\n" : "";
        var with = Flow(With.Keys.ToDictionary(key => key, ValueOf));
        return $"agents:\n  - use: {Quote(use)}\n{name}    with: {with}\n";
    }

    private static string Quote(string text) =>
        text is ['[' or '{' or '"', ..]
        || text.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '+' or '/')
            ? text
            : $"'{text.Replace("'", "''")}'";
}
