using Arena.Hosting;
using Arena.Models.Text;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Tournaments.Replaying;

/// <summary>Finds the code of a stored pairing. A fault of another entrant of its tournament does not matter.</summary>
internal sealed class StoredEntrants(TournamentSpec spec, PluginCatalog catalog)
{
    private readonly List<string> faults = [];
    private readonly Dictionary<PluginRequest, List<Entrant>> resolved = new(ReferenceEqualityComparer.Instance);

    /// <summary>Its warnings were given when the tournament was played.</summary>
    private EntryResolver Resolver => field ??= new(catalog, spec.Folder, faults, new Messages(TextWriter.Null));

    /// <summary>The roster of one pairing alone, or throws <see cref="InputException"/>.</summary>
    public Roster Of(StoredRun stored) => Of([stored.Environment], [stored.Tournament.Planned.AgentOf(stored.Pairing)]);

    /// <summary>Each of these agents meets each of these environments.</summary>
    public Roster Of(IEnumerable<EnvironmentRecord> environments, IEnumerable<EntryRecord> agents) =>
        new([.. environments.Select(Environment)], [.. agents.Select(Agent)])
        {
            Formats = [.. catalog.Plugins.Where(info => info.Role == PluginRole.ModelFormat)],
        };

    /// <summary>Each entry is resolved when it is first reached, as that may start a process.</summary>
    private IEnumerable<Entrant> Resolved<T>(IEnumerable<T> entries, Func<T, List<Entrant>> resolve)
        where T : PluginRequest =>
        entries.SelectMany(entry => resolved.GetValueOrDefault(entry) ?? (resolved[entry] = resolve(entry)));

    private Entrant Environment(EnvironmentRecord record)
    {
        var name = record.Entry.Name;
        var found = Resolved(spec.Environments, Resolver.Environments).FirstOrDefault(entrant => entrant.Name == name)
            ?? throw Missing(name);
        return found with
        {
            Request = (EnvironmentSpec)found.Request with { Episodes = record.Episodes, Agents = null },
        };
    }

    private Entrant Agent(EntryRecord record)
    {
        var entered = Resolved(spec.Agents, Resolver.Agents);
        var listed = entered.FirstOrDefault(entrant => entrant.Name == record.Name)
            ?? entered.FirstOrDefault(entrant => entrant.Record.Fingerprint == record.Fingerprint)?.Renamed(
                record.Name);
        return listed ?? FromRecord(record) ?? throw Missing(record.Name);
    }

    /// <summary>An agent that no entry names, such as one that was renamed when --agent added it.</summary>
    private Entrant? FromRecord(EntryRecord record)
    {
        if (faults.Count > 0 || record.View is not null)
        {
            return null;
        }

        const string Place = "the stored options";
        var options = string.Join(", ", record.Options.Select(option => $"{option.Key}: {option.Value}"));
        var request = new PluginRequest(record.Use, Place)
        {
            Name = record.Name,
            With = options.Length == 0 ? null : Document.Parse($"{{{options}}}", Place) as MapNode,
        };
        return Resolver.Agents(request).FirstOrDefault();
    }

    private InputException Missing(string name) => new(string.Join(
        '\n',
        faults.Distinct().Prepend(
            $"\"{name}\" cannot be played again from {System.Environment.CurrentDirectory}. If its files have moved, "
            + "give the folder of arena run with --from, or that of a plugin with --plugins.")));
}
