using Arena.Engine;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Planning;

/// <summary>An agent or environment whose code is found and whose options are checked.</summary>
/// <param name="Request">As it was written.</param>
/// <param name="Entry">As workers receive it.</param>
/// <param name="Record">As the store records it.</param>
internal sealed record Entrant(PluginRequest Request, Entry Entry, EntryRecord Record)
{
    /// <summary>Null for the optimal agent and for a factory.</summary>
    public Plugin? Plugin { get; private init; }

    public string Name => Entry.Name;

    /// <summary>Its files are shown relative to <paramref name="folder"/>.</summary>
    public static Entrant OfPlugin(PluginRequest request, string name, ConfiguredPlugin configured, string folder)
    {
        var plugin = configured.Plugin;
        var fingerprint = configured.ContentHash();
        var shown = plugin.Options.Show(configured.Options, file => Path.GetRelativePath(folder, file.FullName));
        var entry = new Entry(name, EntrySource.Plugin)
        {
            Plugin = plugin.Info,
            Options = configured.Values,
            Fingerprint = fingerprint,
        };
        return new(request, entry, new(name, plugin.Info.Name, shown, fingerprint)) { Plugin = plugin };
    }

    public static Entrant OfOptimalAgent(PluginRequest request) => WithoutOptions(
        request,
        new(request.Name ?? OptimalAgent.Name, EntrySource.OptimalAgent) { Fingerprint = OptimalAgent.Name },
        use: OptimalAgent.Name);

    /// <summary>Its code cannot be hashed, so it gets a fingerprint that no stored run has.</summary>
    public static Entrant OfFactory(AgentFactory factory) => WithoutOptions(
        new(factory.Name, nameof(RunSettings.Factories)) { IsAdded = true },
        new(factory.Name, EntrySource.Factory) { Factory = factory, Fingerprint = $"{Guid.NewGuid():N}" },
        use: "a factory of the calling program");

    /// <summary>Whether an agent plays problems of a kind.</summary>
    public bool Plays(ProblemKind kind) =>
        Plugin?.Implements(kind.AgentContract) ?? Entry.Factory?.Takes(kind.ProblemType) ?? true;

    public Entrant Renamed(string name) =>
        this with { Entry = Entry with { Name = name }, Record = Record with { Name = name } };

    private static Entrant WithoutOptions(PluginRequest request, Entry entry, string use) =>
        new(request, entry, new(entry.Name, use, new Dictionary<string, string>(), entry.Fingerprint));
}
