using System.Globalization;
using Arena.Engine;
using Arena.Hosting;
using Arena.Reporting;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Planning;

namespace Arena.Tools.Tuning;

/// <summary>Searches an agent's options on a copy of a tournament that shares no stream or instance with it.</summary>
internal sealed class Tuner
{
    public const int DefaultBudget = 24;

    /// <summary>Unless told otherwise, a trial plays one in this many of the tournament's runs.</summary>
    private const int RunShare = 5;

    private const int InstanceOffset = 1_000_000;

    /// <summary>Ends each environment's name, and so changes its random streams.</summary>
    public const string Suffix = " (tuning)";

    private readonly TournamentSpec spec;
    private readonly RunSettings settings;
    private readonly OrderedDictionary<string, Trial> trials = [];
    private bool hasAcceptedAny;

    public Tuner(TournamentSpec file, string agent, IReadOnlyList<string> givenRanges, RunSettings settings)
    {
        var entry = file.Agents.FirstOrDefault(entry => Scalars.SameWord(entry.Name ?? entry.Use, agent))
            ?? file.Agents.FirstOrDefault(entry => OwnNameOf(entry) == agent)
            ?? file.Agents.FirstOrDefault(entry =>
                entry is { Name: null, Command: { } words } && new CommandLine(words, file.Folder).Name == agent)
            ?? Overrides.Added(agent, settings);

        // The entry has taken the view. Any other fault of that flag is left for the tournament to report.
        settings = entry is AgentSpec { IsAdded: true, View: not null } ? settings with { View = null } : settings;
        PluginRequest[] entries = entry.Grid is null
            ? [entry]
            : [.. file.Agents.Where(other => other.Name == entry.Name && other.Use == entry.Use
                && ReferenceEquals(other.Grid?.Source, entry.Grid.Source))];
        if (file.Environments.Count > 0 && file.Environments.All(environment => environment.Half == SuiteHalf.Scored))
        {
            throw new InputException(
                $"{file.Origin}: every environment has half: scored, and arena tune never plays that half.");
        }

        var open = file.Environments
            .Where(environment => environment.Half != SuiteHalf.Scored)
            .Where(environment => Admits(environment, entry))
            .Select(environment => environment with { Agents = null, Except = [] });
        var catalog = PluginCatalog.Discover(settings.Plugins);
        var roster = Roster.Of(
            file with { Agents = entries, Environments = [.. open] }, catalog, new Messages(settings.Messages));
        var first = roster.Agents.Count == entries.Length ? roster.Agents[0] : throw new InputException(
            $"--agent: {agent} holds {roster.Agents.Count} agents. Name one, and give its folder with --plugins.");
        Agent = first.Renamed(first.Record.Grid?.Entry ?? first.Name);
        if (roster.Environments.Count == 0)
        {
            throw new InputException(
                $"{file.Origin}: every environment to tune on leaves \"{Agent.Name}\" out, by its agents or except.");
        }

        Space = new(roster.Agents, givenRanges, new(catalog, file.Folder, new Messages(TextWriter.Null)));
        spec = file with
        {
            Name = $"{file.Name}-tuning-{Agent.Name}",
            Environments = [.. roster.Environments.Select(HeldOut)],
        };
        Folder = Runner.FolderOf(spec, settings);
        this.settings = settings with { Out = Folder };
    }

    /// <summary>Plays a round of trials, and shows its progress.</summary>
    public required Action<Runner> PlayTournament { get; init; }

    public Entrant Agent { get; }

    public SearchSpace Space { get; }

    public string Folder { get; }

    /// <summary>The folder from which the paths in the tournament's file lead.</summary>
    public string TournamentFolder => spec.Folder;

    /// <summary>
    /// Plays the trials, and returns them best first. The setting as entered is one more, with no values, unless the
    /// entry has a grid.
    /// </summary>
    public List<Trial> Run(int budget)
    {
        if (budget is < BoxSearch.MinBudget or > 10_000)
        {
            throw new InputException($"--budget is {budget}, but must be from {BoxSearch.MinBudget} to 10000.");
        }

        if (Agent.Request.Grid is null)
        {
            Play(new() { [Agent.Name] = new([], Agent.Request) });
        }

        if (Space.Count <= budget)
        {
            Try(Space.All());
        }
        else
        {
            BoxSearch.Run(Space.Dimensions, budget, points => Try(Array.ConvertAll(points, Space.At)));
        }

        // A setting that declines some environments has an average that cannot be compared.
        return [.. trials.Values.OrderBy(trial => (-trial.Pairings.Count, trial.Paid))];
    }

    /// <summary>The agent with the options that were entered, and the best trial's values of those searched.</summary>
    public AgentEntry EntryOf(List<Trial> trials)
    {
        var best = trials[0].With.ToDictionary();
        var kept = AgentEntry.OptionsOf(Agent, trials.SelectMany(trial => trial.With.Keys))
            .Where(option => !best.ContainsKey(option.Key));
        return new(Agent, spec.Folder, kept.Concat(best).ToDictionary(), Space.RequestFor(best).Overrides);
    }

    /// <summary>An environment that lists any setting of a grid is open to the whole entry.</summary>
    private static bool Admits(EnvironmentSpec environment, PluginRequest entry)
    {
        var name = OwnNameOf(entry) ?? entry.Use;
        var settings = (environment.Agents ?? []).Select(listed => listed.Text)
            .Where(listed => entry.Grid is not null && GridKey.IsSettingOf(name, listed));
        return settings.Append(name).Any(entrant => environment.ReasonToLeaveOut(entry, entrant) is null);
    }

    /// <summary>The name that an entry gives itself or takes from its Python file; null for its plugin's.</summary>
    private static string? OwnNameOf(PluginRequest entry) =>
        entry.Name ?? (SourceFiles.IsOne(entry.Use) ? Path.GetFileNameWithoutExtension(entry.Use) : null);

    /// <summary>
    /// Streams derive from an environment's name, so under another name no seed repeats a scored run.
    /// </summary>
    private static EnvironmentSpec HeldOut(Entrant environment)
    {
        var written = (EnvironmentSpec)environment.Request;
        var overrides = new OptionValues();
        if (!written.Variation.HasFlag(Variation.Instance)
            && environment.Record.Options.TryGetValue(InstanceOption.Key, out var text)
            && int.TryParse(text, CultureInfo.InvariantCulture, out var instance))
        {
            overrides[InstanceOption.Key] = [$"{(instance + InstanceOffset) & int.MaxValue}"];
        }

        return written with
        {
            Name = $"{OwnNameOf(written) ?? environment.Record.Use}{Suffix}",
            Runs = (written.Runs + RunShare - 1) / RunShare,
            Overrides = overrides,
        };
    }

    /// <summary>A trial is named by its values, so that the store recognises it in a later round or command.</summary>
    private string NameOf(IReadOnlyDictionary<string, string> with) =>
        string.Join(' ', with.Select(option => $"{option.Key}={option.Value}").Prepend(Agent.Name));

    /// <summary>Plays the new settings, and returns what each paid. One that is refused has failed.</summary>
    private double[] Try(Dictionary<string, string>[] candidates)
    {
        var accepted = new OrderedDictionary<string, Candidate>();
        foreach (var with in candidates.DistinctBy(NameOf).Where(with => !trials.ContainsKey(NameOf(with))))
        {
            try
            {
                accepted[NameOf(with)] = new(with, Space.RequestFor(with));
            }
            catch (InputException refusal)
            {
                trials[NameOf(with)] = new(with, double.PositiveInfinity) { Fault = refusal.Message };
            }
        }

        if (accepted.Count > 0)
        {
            Play(accepted);
            hasAcceptedAny = true;
        }

        // A whole first round of refusals is a mistake in the ranges, such as a key that the agent lacks.
        return hasAcceptedAny
            ? Array.ConvertAll(candidates, with => trials[NameOf(with)].Paid)
            : throw new InputException(trials[NameOf(candidates[0])].Fault!);
    }

    private void Play(OrderedDictionary<string, Candidate> candidates)
    {
        var entries = candidates.Select(candidate => candidate.Value.Request with { Name = candidate.Key });
        using var runner = new Runner(spec with { Agents = [.. entries] }, settings);
        PlayTournament(runner);
        using var store = ResultStore.Open(Folder);
        var summary = Summary.Of(store.Latest);
        foreach (var (name, candidate) in candidates)
        {
            var pairings = summary.Pairings.Where(pairing => pairing.Record.Agent == name);
            trials[name] = Trial.Of(candidate.With, [.. pairings]);
        }
    }

    private sealed record Candidate(Dictionary<string, string> With, PluginRequest Request);
}
