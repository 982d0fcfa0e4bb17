using Arena.Engine;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using static System.FormattableString;

namespace Arena.Tournaments.Planning;

/// <summary>An agent or environment whose code is found and whose options are checked.</summary>
/// <param name="Request">As it was written.</param>
/// <param name="Entry">As workers receive it.</param>
/// <param name="Record">As the store records it.</param>
internal sealed record Entrant(PluginRequest Request, Entry Entry, EntryRecord Record)
{
    private static readonly Dictionary<string, string> NoOptions = [];

    /// <summary>Null for the optimal agent and for a factory.</summary>
    public Plugin? Plugin { get; private init; }

    /// <summary>The files beside the plugin that may configure it.</summary>
    public IReadOnlyList<SideFile> SideFiles { get; private init; } = [];

    /// <summary>The full paths of all the files that key its runs.</summary>
    public IReadOnlyList<string> Files { get; private init; } = [];

    /// <inheritdoc cref="IPluginOptions.NeedsFixedOrder"/>
    public bool NeedsFixedOrder { get; private init; }

    public string Name => Entry.Name;

    /// <summary>Its files are shown relative to <paramref name="folder"/>.</summary>
    public static Entrant OfPlugin(PluginRequest request, string name, ConfiguredPlugin configured, string folder)
    {
        var plugin = configured.Plugin;
        var shown = plugin.Options.Show(configured.Options, file => Path.GetRelativePath(folder, file.FullName));
        var entry = new Entry(name, EntrySource.Plugin)
        {
            Plugin = plugin.Info,
            Options = configured.Values,
            ContentHash = configured.ContentHash,
            Launcher = configured.Launcher,
            ReusesProcess = configured.Options is IReusesProcess { ReusesProcess: true },
        };

        // A file has the same name wherever the plugin's folder and the tournament's are moved.
        var home = Path.GetDirectoryName(plugin.Info.Path)!;
        SideFile[] sideFiles = [.. configured.SideFiles(folder).Select(path => new SideFile(path))];
        var beside = sideFiles.Select(file => (Name: Path.GetRelativePath(home, file.Path), file.Hash)).ToList();
        string NameOf(string path) =>
            plugin.Code.ContainsKey(path) ? Path.GetFileName(path) : Path.GetRelativePath(folder, path);
        var files = configured.Files.Select(file => (Name: NameOf(file.Key), Hash: file.Value)).Concat(beside);
        var fingerprint = Fingerprint.Of(beside.Select(file => $"{file.Hash} {file.Name}").Prepend(entry.ContentHash));
        var record = new EntryRecord(name, plugin.Info.Name, shown, fingerprint)
        {
            Files = files.DistinctBy(file => file.Name).ToDictionary(),
            Versions = plugin.Options.Versions(configured.Options) is { Count: > 0 } versions ? versions : null,
            Defaults = configured.Options is IHasDefaults { Defaults: { Count: > 0 } defaults } ? defaults : null,
            IsOwn = plugin.Info.Role == PluginRole.Agent && !plugin.Info.IsBundledLearner,
        };
        return new(request, entry, record)
        {
            Plugin = plugin,
            SideFiles = sideFiles,
            Files = [.. configured.Files.Select(file => file.Key), .. sideFiles.Select(file => file.Path)],
            NeedsFixedOrder = configured.Options?.NeedsFixedOrder ?? false,
        };
    }

    public static Entrant OfOptimalAgent(PluginRequest request)
    {
        var name = request.Name ?? OptimalAgent.Name;
        return new(
            request, new(name, EntrySource.OptimalAgent), new(name, OptimalAgent.Name, NoOptions, OptimalAgent.Name));
    }

    /// <summary>Its code cannot be hashed, so it gets a fingerprint that no stored run has.</summary>
    public static Entrant OfFactory(AgentFactory factory) => new(
        new(factory.Name, nameof(RunSettings.Factories)) { IsAdded = true },
        new(factory.Name, EntrySource.Factory) { Factory = factory },
        new(factory.Name, "a factory of the calling program", NoOptions, $"{Guid.NewGuid():N}") { IsOwn = true });

    /// <summary>Whether an agent plays problems of a kind.</summary>
    public bool Plays(ProblemKind kind) =>
        Plugin?.Implements(kind.AgentContract) ?? Entry.Factory?.Takes(kind.ProblemType) ?? true;

    /// <summary>The agent under the view that its entry asks for, if any.</summary>
    public Entrant Viewed() => Request is not AgentSpec { View: { } view } ? this : this with
    {
        Entry = Entry with { View = view },
        Record = Record with
        {
            Fingerprint = Fingerprint.Of(Record.Fingerprint, Invariant($"{view.Name} {view.Horizon} {view.MaxCost}")),
            View = new(view.Name, view.Horizon, view.MaxCost),
        },
    };

    public Entrant Renamed(string name) =>
        this with { Entry = Entry with { Name = name }, Record = Record with { Name = name } };

    /// <summary>
    /// A setting of a grid gets its name and its point. Both spell keys and values as the plugin does, so that 0.10 in
    /// place of 0.1 is the same entrant.
    /// </summary>
    public Entrant PlacedInGrid()
    {
        if (Request.Grid is null)
        {
            return this;
        }

        var values = new OrderedDictionary<string, string>();
        foreach (var (written, _) in Request.Grid.Values)
        {
            var key = Record.Options.ContainsKey(written.Text)
                ? written.Text
                : Record.Options.Keys.FirstOrDefault(known => Scalars.SameWord(known, written.Text));
            values[key ?? GridKey.Episodes] = key is null
                ? $"{((EnvironmentSpec)Request).Episodes}"
                : Record.Options[key].ReplaceLineEndings(" ").Trim();
        }

        var placed = this with { Record = Record with { Grid = new(Name, values) } };
        return placed.Renamed(GridKey.NameOf(Name, values));
    }
}
