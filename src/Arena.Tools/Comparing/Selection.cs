using Arena.Models.Text;
using Arena.Results;

namespace Arena.Tools.Comparing;

/// <summary>What a report is to show of a tournament.</summary>
/// <param name="Agents">Names, each of which stands for all its settings or versions; empty for all.</param>
/// <param name="Environments">Names, of which a family stands for all its instances; empty for all.</param>
/// <param name="Labels">Each is NAME=LABEL, for an agent or an environment.</param>
/// <param name="Baseline">An agent's name; null for the tournament's own.</param>
internal sealed record Selection(string[] Agents, string[] Environments, string[] Labels, string? Baseline)
{
    public static Selection All { get; } = new([], [], [], null);

    /// <summary>The chosen part of some results under its labels, or throws <see cref="InputException"/>.</summary>
    public IResults Of(IResults results)
    {
        if (this is { Agents: [], Environments: [], Labels: [], Baseline: null })
        {
            return results;
        }

        var all = results.Manifest;
        var baseline = Baseline is null
            ? all.Baseline
            : Choose("--baseline", [Baseline], all.Agents, agent => [agent.Name])[0].Name;
        string[] wanted = Agents is [] || Baseline is null ? Agents : [.. Agents, baseline!];
        var agents =
            Choose("--agents", wanted, all.Agents, agent => [agent.Name, agent.Name.Split('@')[0], agent.Grid?.Entry]);
        var environments = Choose("--environments", Environments, all.Environments,
            environment => [environment.Entry.Name, environment.Family, environment.Entry.Grid?.Entry]);
        var labels = ReadLabels(all);
        string Label(string name) => labels.GetValueOrDefault(name, name);
        EntryRecord Labelled(EntryRecord entry) => entry with
        {
            Name = Label(entry.Name),
            Grid = entry.Grid is { } point ? point with { Entry = Label(point.Entry) } : null,
        };
        var kept = (
            Agents: agents.Select(agent => agent.Name).ToHashSet(),
            Environments: environments.Select(environment => environment.Entry.Name).ToHashSet());
        bool IsKept(string environment, string agent) =>
            kept.Environments.Contains(environment) && kept.Agents.Contains(agent);
        var pairings = all.Pairings.Where(pairing => IsKept(pairing.Environment, pairing.Agent)).ToList();
        var shown = all with
        {
            Agents = agents.ConvertAll(Labelled),
            Environments = environments.ConvertAll(record =>
                record with { Entry = Labelled(record.Entry), Family = Label(record.Family) }),
            Pairings = pairings.ConvertAll(pairing =>
                pairing with { Environment = Label(pairing.Environment), Agent = Label(pairing.Agent) }),
            Skipped =
            [
                .. all.Skipped.Where(pair => IsKept(pair.Environment, pair.Agent))
                    .Select(pair => new SkippedPair(Label(pair.Environment), Label(pair.Agent), pair.Reason)),
            ],
            Baseline = baseline is null ? null : Label(baseline),
        };
        return pairings.Count == 0 ? throw new InputException("None of these agents played these environments.")
            : !shown.IsSound() ? throw new InputException("--label gives two agents, or two environments, one name.")
            : new Part(results, shown, shown.Pairings.Zip(pairings).ToDictionary());
    }

    private static List<T> Choose<T>(string flag, string[] lists, IReadOnlyList<T> all, Func<T, string?[]> namesOf)
    {
        string[] known = [.. all.SelectMany(namesOf).OfType<string>().Distinct()];
        var chosen = lists.SelectMany(list => NamesIn(list, known)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (chosen.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"{flag}: these results have no \"{unknown}\".{Spelling.Hint(unknown, known)} "
                + $"They have {string.Join(", ", known.Take(30))}{(known.Length > 30 ? " and more" : "")}.");
        }

        return [.. all.Where(item => chosen.Count == 0 || namesOf(item).Any(name => chosen.Contains(name ?? "")))];
    }

    /// <summary>A name that has a comma of its own is given alone.</summary>
    private static string[] NamesIn(string list, string[] known) =>
        known.Contains(list, StringComparer.OrdinalIgnoreCase)
        ? [list]
        : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The name of a grid's setting has equals signs of its own.</summary>
    private Dictionary<string, string> ReadLabels(Manifest all)
    {
        var entries = all.Agents.Concat(all.Environments.Select(environment => environment.Entry));
        var names = entries.SelectMany(entry => new[] { entry.Name, entry.Grid?.Entry })
            .Concat(all.Environments.Select(environment => environment.Family)).OfType<string>().ToList();
        var labels = new Dictionary<string, string>();
        foreach (var text in Labels)
        {
            var name = names.Where(name => text.StartsWith($"{name}=", StringComparison.OrdinalIgnoreCase))
                .MaxBy(name => name.Length);
            labels[name ?? ""] = name is not null && text[(name.Length + 1)..].Trim() is [_, ..] label
                ? label
                : throw new InputException(
                $"--label is \"{text}\", but must be NAME=LABEL, with the name of an agent or "
                    + $"an environment.{Spelling.Hint(text.Split('=')[0], names)}");
        }

        return labels;
    }

    private sealed record Part(IResults All, Manifest Manifest, Dictionary<PairingRecord, PairingRecord> Stored)
        : IResults
    {
        public IEnumerable<RunResult> Runs(PairingRecord pairing, bool withDetail) =>
            All.Runs(Stored[pairing], withDetail);
    }
}
