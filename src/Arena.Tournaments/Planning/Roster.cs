using Arena.Hosting;
using Arena.Models.Text;
using Arena.Tournaments.Files;

namespace Arena.Tournaments.Planning;

/// <summary>A tournament's entrants, all found, checked and uniquely named.</summary>
internal sealed record Roster(IReadOnlyList<Entrant> Environments, IReadOnlyList<Entrant> Agents)
{
    /// <summary>The plugins that read model files, which an environment may call on.</summary>
    public required IReadOnlyList<PluginInfo> Formats { get; init; }

    /// <summary>The launcher of each agent that has one, by the agent's name.</summary>
    public Dictionary<string, IWorkerLauncher> Launchers => Agents.Where(agent => agent.Entry.Launcher is not null)
        .ToDictionary(agent => agent.Name, agent => agent.Entry.Launcher!);

    /// <summary>
    /// Throws one <see cref="InputException"/> with every fault of the file, its names and its options.
    /// </summary>
    public static Roster Of(TournamentSpec spec, PluginCatalog catalog, IWarnings warnings)
    {
        var faults = spec.Faults.ToList();
        var resolver = new EntryResolver(catalog, spec.Folder, faults, warnings);
        var environments = spec.Environments.SelectMany(resolver.Environments).ToList();
        var agents = new List<Entrant>();
        foreach (var agent in spec.Agents.SelectMany(resolver.Agents).Concat(spec.Factories.Select(Entrant.OfFactory)))
        {
            Enter(agent, agents, warnings);
        }

        if (spec.Agents.Count + spec.Factories.Count == 0 && spec.Faults.Count == 0)
        {
            faults.Add(
                $"{spec.Origin}: the tournament has no agents. List some under agents, or add one with --agent."
            );
        }

        faults.AddRange(Repeats(environments).Concat(Repeats(agents)));
        faults.AddRange(RepeatedGrids(environments).Concat(RepeatedGrids(agents)));
        string[] names =
        [
            .. agents.Select(agent => agent.Name),
            .. agents.Select(agent => agent.Record.Grid?.Entry).OfType<string>(),
            .. spec.Agents.Select(agent => agent.Name ?? agent.Use),
        ];
        faults.AddRange(
            from environment in spec.Environments
            from name in environment.Except.Concat(environment.Agents ?? [])
            where !names.Contains(name.Text, StringComparer.OrdinalIgnoreCase)
            select $"{name.Place}: no agent of this tournament is named "
                + $"\"{name.Text}\".{Spelling.Hint(name.Text, names)}"
        );
        if (spec.Baseline is { } baseline && faults.Count == 0
            && !agents.Exists(agent => SameName(agent.Name, baseline.Text)))
        {
            faults.Add($"{baseline.Place}: the baseline must be one entrant, but none is named \"{baseline.Text}\". "
                + $"There are {string.Join(", ", agents.Select(agent => agent.Name))}.");
        }

        var formats = catalog.Plugins.Where(info => info.Role == PluginRole.ModelFormat);
        return faults.Count == 0
            ? new(environments, agents) { Formats = [.. formats] }
            : throw new InputException(string.Join('\n', faults.Distinct()));
    }

    /// <summary>
    /// An added agent that is already entered just plays everywhere; a different one gets a name of its own.
    /// </summary>
    private static void Enter(Entrant agent, List<Entrant> agents, IWarnings warnings)
    {
        var taken = agents.FindIndex(other => SameName(other.Name, agent.Name));
        if (taken < 0 || !agent.Request.IsAdded)
        {
            agents.Add(agent);
        }
        else if (agents[taken].Record.Fingerprint == agent.Record.Fingerprint)
        {
            agents[taken] = agents[taken] with { Request = agents[taken].Request with { IsAdded = true } };
        }
        else
        {
            var name = Enumerable
                .Range(2, agents.Count)
                .Select(k => $"{agent.Name}-{k}")
                .First(free => !agents.Exists(other => SameName(other.Name, free)));
            warnings.Warn($"Another agent is named \"{agent.Name}\", so {agent.Request.Use} is entered as \"{name}\".");
            agents.Add(agent.Renamed(name));
        }
    }

    private static IEnumerable<string> Repeats(List<Entrant> entrants) =>
        from namesakes in entrants.GroupBy(entrant => entrant.Name, StringComparer.OrdinalIgnoreCase)
        let first = namesakes.First()
        from entrant in namesakes.Skip(1)
        select entrant.Request.Grid is { } grid && ReferenceEquals(grid.Source, first.Request.Grid?.Source)
            && entrant.Request.Place == first.Request.Place
            ? $"{grid.Source.Place}: the grid repeats the setting \"{entrant.Name}\": two values mean the same."
            : Taken(entrant.Name, entrant, first);

    /// <summary>Two entries of one name with grids of the same options would be drawn as one line.</summary>
    private static IEnumerable<string> RepeatedGrids(List<Entrant> entrants) =>
        from entrant in entrants
        let point = entrant.Record.Grid
        where point is not null
        group entrant by (point.Entry, Keys: string.Join(' ', point.Values.Keys.Order(StringComparer.Ordinal)))
        into settings
        let first = settings.First()
        from other in settings
        where !ReferenceEquals(other.Request.Grid!.Source, first.Request.Grid!.Source)
        select Taken(settings.Key.Entry, other, first);

    private static string Taken(string name, Entrant entrant, Entrant owner) =>
        $"{entrant.Request.Place}: the name \"{name}\" is already taken ({owner.Request.Place}). "
        + "Give this entry another with name.";

    private static bool SameName(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);
}
