using Arena.Engine;
using Arena.Hosting;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Tools.Searching;

/// <summary>The agent of a search and its rivals, each found, checked and uniquely named.</summary>
internal sealed class Contenders
{
    private readonly List<AgentEntry> entries = [];

    /// <param name="agent">As the flag --agent of arena run takes it, or an entry in braces.</param>
    /// <param name="rivals">Likewise.</param>
    /// <param name="settings">Its view is for the agent.</param>
    public Contenders(string agent, IReadOnlyList<string> rivals, RunSettings settings)
    {
        if (settings.View is { } view && ViewRequest.Named(view) is null)
        {
            throw new InputException(
                $"--view is \"{view}\", but must be one of {string.Join(", ", ViewRequest.Names)}.");
        }

        var catalog = PluginCatalog.Discover(settings.Plugins);
        var warnings = new Messages(settings.Messages);
        Enter(RequestFor(agent, "--agent", settings), catalog, warnings);
        foreach (var rival in rivals.SelectMany(text => IsListOfNames(text) ? text.Split(',') : [text]))
        {
            Enter(RequestFor(rival, "--against", new()), catalog, warnings);
        }
    }

    public string Agent => entries[0].Name!;

    public IReadOnlyList<string> Rivals => [.. entries.Skip(1).Select(entry => entry.Name!)];

    /// <summary>The names of those that do not play a kind of problem.</summary>
    public List<string> UnableToPlay(ProblemKind kind) =>
        [.. entries.Where(entry => !entry.Agent.Plays(kind)).Select(entry => entry.Name!)];

    public string YamlIn(string folder) => $"agents:\n{string.Concat(entries.Select(entry => entry.YamlIn(folder)))}";

    private static bool IsListOfNames(string text) => !text.AsSpan().ContainsAny('{', ' ') && !File.Exists(text);

    private static PluginRequest RequestFor(string text, string flag, RunSettings settings)
    {
        if (!text.StartsWith('{'))
        {
            return Overrides.Added(text, settings) with { Place = flag };
        }

        var file =
            TournamentFile.Parse($"{{environments: [ssp], agents: [{text}]}}", flag, Environment.CurrentDirectory);
        if (file.Faults.Count > 0)
        {
            throw new InputException(string.Join('\n', file.Faults));
        }

        return file.Agents is [AgentSpec { Grid: null } entry]
            ? entry with { View = entry.View ?? ViewRequest.Named(settings.View) }
            : throw new InputException($"{flag} must be one entry, with no grid.");
    }

    private void Enter(PluginRequest request, PluginCatalog catalog, IWarnings warnings)
    {
        List<string> faults = [];
        var found = new EntryResolver(catalog, Environment.CurrentDirectory, faults, warnings).Agents(request);
        if (found is not [var agent])
        {
            throw new InputException(faults.Count > 0 ? string.Join('\n', faults)
                : $"{request.Place}: {request.Use} holds {found.Count} agents. Name one, and give its folder with "
                    + "--plugins.");
        }

        var name = Enumerable.Range(1, entries.Count + 1)
            .Select(copy => copy == 1 ? agent.Name : $"{agent.Name}-{copy}")
            .First(free => !entries.Exists(entry => free.Equals(entry.Name, StringComparison.OrdinalIgnoreCase)));
        var options = AgentEntry.OptionsOf(agent, moreKeys: []);
        entries.Add(new(agent, Environment.CurrentDirectory, options, agent.Entry.Options) { Name = name });
    }
}
