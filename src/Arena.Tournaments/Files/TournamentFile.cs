using Arena.Engine;
using Arena.Hosting;
using Arena.Models.Text;
using Arena.Results;

namespace Arena.Tournaments.Files;

/// <summary>Reads a tournament file or a preset.</summary>
internal static class TournamentFile
{
    private const int MaxInstances = 1000;

    private static readonly string[] Keys =
    [
        "name",
        "description",
        "seed",
        "runs",
        "episodes",
        "steps",
        "log",
        "vary",
        "coupling",
        "together",
        "rankBy",
        "baseline",
        "thresholds",
        "measures",
        "against",
        "limits",
        "environments",
        "agents",
    ];

    private static readonly string[] LimitKeys = ["stepTimeout", "runTimeout", "memory", "giveUpAfter"];
    private static readonly string[] EntryKeys = ["use", "name", "with", "grid"];
    private static readonly string[] AgentKeys = [.. EntryKeys, "command", "view", "horizon", "maxCost"];
    private static readonly string[] EnvironmentKeys =
    [
        .. EntryKeys, "agents", "except", "runs", "episodes", "steps", "instances", "vary", "coupling", "half",
        "challenges",
    ];

    /// <summary>The keys of the file, of its limits and of its entries.</summary>
    public static IEnumerable<string> AllKeys => Keys.Union(LimitKeys).Union(AgentKeys).Union(EnvironmentKeys);

    /// <summary>A preset's name means the preset, so that a stray file cannot change a published command.</summary>
    public static TournamentSpec Load(string fileOrPreset, IWarnings warnings)
    {
        if (Presets.Text(fileOrPreset) is { } preset)
        {
            return Parse(preset, fileOrPreset, Environment.CurrentDirectory);
        }

        if (UserFiles.Find(fileOrPreset, Environment.CurrentDirectory, out var problem) is not { } path)
        {
            throw new InputException(
                $"\"{fileOrPreset}\" is no preset, and {problem}{Spelling.Hint(fileOrPreset, Presets.Names)} "
                    + $"The presets are {string.Join(", ", Presets.Names)}."
            );
        }

        return Parse(TextFile.Read(path, warnings), fileOrPreset, Path.GetDirectoryName(path)!);
    }

    public static TournamentSpec Parse(string text, string origin, string folder)
    {
        if (Document.Parse(text, origin) is not MapNode root)
        {
            throw new InputException(
                $"{origin}: this is no tournament file, which has the keys environments and agents."
            );
        }

        var faults = new List<string>();
        var top = new Section(WithoutTemplates(root), Keys, faults);
        var shared = ReadSharedKeys(top, SharedKeys.Default, faults);
        if (top.List("environments") is not { Count: > 0 })
        {
            faults.Add(
                $"{root.Place}: the tournament has no environments. Add, for instance, environments: [{{use: ssp}}]"
            );
        }

        return new()
        {
            Name = top.Text("name") ?? Path.GetFileNameWithoutExtension(origin),
            Origin = origin,
            Source = text,
            Folder = folder,
            Description = top.Text("description") ?? "",
            Seed = top.Whole("seed", double.NegativeInfinity, double.PositiveInfinity) ?? 1,
            LogEpisodes = top.Choice("log", "checkpoints", "episodes") == "episodes",
            Together = top.Flag("together") ?? false,
            RanksByCost = top.Choice("rankBy", "regret", "cost") == "cost",
            Baseline = top.Text("baseline") is null ? null : (ScalarNode)top["baseline"]!,
            Thresholds = ReadThresholds(top.Map("thresholds"), faults),
            Questions = QuestionNames.Parse(top.Choices("measures", QuestionNames.All)),
            Against = top.Choices("against", [.. Measure.Facts.Select(fact => fact.Name)]),
            Limits = ReadLimits(new(top.Map("limits"), LimitKeys, faults)),
            Environments =
            [
                .. Entries(top.List("environments"), EnvironmentKeys, faults)
                    .SelectMany(entry => ReadEnvironment(entry.Spec, entry.Section, shared, faults)),
            ],
            Agents =
            [
                .. Entries(top.List("agents"), AgentKeys, faults)
                    .SelectMany(
                    entry => GridKey.Expand(ReadAgent(entry.Spec, entry.Section, faults), entry.Section, faults)),
            ],
            Faults = faults,
        };
    }

    /// <summary>
    /// A map that is there to be merged elsewhere may stand at the top under any key of the user's own.
    /// </summary>
    private static MapNode WithoutTemplates(MapNode root) => root with
    {
        Entries =
        [
            .. root.Entries.Where(entry => entry.Value is not MapNode { IsTemplate: true }
                || Array.Exists(Keys, key => Scalars.SameWord(key, entry.Key.Text))),
        ],
    };

    private static Limits ReadLimits(Section limits) =>
        new(
            limits.Number("stepTimeout", 0.1, double.PositiveInfinity) ?? Limits.Default.StepTimeout,
            limits.Number("runTimeout", 0, double.PositiveInfinity) ?? Limits.Default.RunTimeout,
            (int)(limits.Whole("memory", Limits.MinMemory, int.MaxValue) ?? Limits.Default.Memory),
            (int)(limits.Whole("giveUpAfter", 1, int.MaxValue) ?? Limits.Default.GiveUpAfter)
        );

    private static Dictionary<string, double> ReadThresholds(MapNode? map, List<string> faults)
    {
        string[] names = [.. (map?.Entries ?? []).Select(entry => entry.Key.Text)];
        var section = new Section(map, names, faults);
        return names.ToDictionary(
            name => name,
            name => section.Number(name, double.NegativeInfinity, double.PositiveInfinity) ?? 0
        );
    }

    /// <summary>An item is a map, or just the word that would follow <c>use:</c>.</summary>
    private static IEnumerable<(PluginRequest Spec, Section Section)> Entries(
        IReadOnlyList<Node>? items,
        string[] keys,
        List<string> faults
    )
    {
        foreach (var item in items ?? [])
        {
            var section = new Section(item as MapNode, keys, faults);
            var command = keys.Contains("command") ? ReadCommand(section) : null;
            var use = item is ScalarNode { IsNull: false } word ? word.Text : section.Text("use");
            if (use is not null && command is not null)
            {
                faults.Add($"{item.Place}: this entry has both use and command. Give one of the two.");
            }
            else if (use is null && command is null)
            {
                faults.Add($"{item.Place}: this entry needs use, the name of its plugin. arena list shows the names.");
            }
            else
            {
                var request = new PluginRequest(use ?? CommandLine.Join(command!), (section["use"] ?? item).Place)
                {
                    Command = command,
                    Name = section.Text("name"),
                    With = section.Map("with"),
                };
                yield return (request, section);
            }
        }
    }

    /// <summary>A list of words, or one text that is parted at its spaces.</summary>
    private static string[]? ReadCommand(Section section)
    {
        var words = section.Words("command", "a program or an argument")?.ConvertAll(word => word.Text);
        string[] parted = section["command"] is ScalarNode text ? CommandLine.Split(text.Text) : [.. words ?? []];
        return words is not null && parted.Length > 0 ? parted : null;
    }

    private static AgentSpec ReadAgent(PluginRequest entry, Section section, List<string> faults)
    {
        var view = ViewRequest.Named(section.Choice("view", ViewRequest.Names));
        if (view?.Kind is null or ViewKind.Uniform && (section["horizon"] ?? section["maxCost"]) is { } stray)
        {
            faults.Add($"{stray.Place}: horizon and maxCost are for an entry with view: horizon or view: continuing. "
                + "A learner's own option goes under with.");
        }

        return new(entry.Use, entry.Place)
        {
            Command = entry.Command,
            Name = entry.Name,
            With = entry.With,
            View = view is null ? null : view with
            {
                Horizon = (int?)section.Whole("horizon", 1, TournamentSpec.MaxEpisodes),
                MaxCost = section.Number("maxCost", double.Epsilon, double.MaxValue),
            },
        };
    }

    private static SharedKeys ReadSharedKeys(Section section, SharedKeys defaults, List<string> faults)
    {
        var runs = section.Whole("runs", 1, TournamentSpec.MaxRuns);
        var episodes = section.Whole("episodes", 1, TournamentSpec.MaxEpisodes);
        var steps = section.Whole("steps", 1, TournamentSpec.MaxEpisodes);
        if (episodes is not null && steps is not null)
        {
            faults.Add($"{section["steps"]!.Place}: a run with steps has no episodes. Give one of the two keys.");
        }

        return new(
            (int)(runs ?? defaults.Runs),
            (int)(steps ?? episodes ?? defaults.Episodes),
            IsContinuing: steps is not null || (episodes is null && defaults.IsContinuing),
            VaryKey.Read(section, faults) ?? defaults.Vary,
            section.Choice("coupling", "none", "pairs") is { } word
                ? Enum.Parse<Coupling>(word, ignoreCase: true)
                : defaults.Coupling);
    }

    private static IEnumerable<EnvironmentSpec> ReadEnvironment(
        PluginRequest entry, Section section, SharedKeys defaults, List<string> faults)
    {
        var (runs, episodes, isContinuing, vary, coupling) = ReadSharedKeys(section, defaults, faults);
        var challenges = section.Words("challenges", "a few words, such as deep exploration") ?? [];
        var spec = new EnvironmentSpec(entry.Use, entry.Place)
        {
            Name = entry.Name,
            With = entry.With,
            Runs = runs,
            Episodes = episodes,
            IsContinuing = isContinuing,
            Coupling = coupling,
            Agents = section.Words("agents", "the name of an agent from the main list"),
            Except = section.Words("except", "the name of an agent from the main list") ?? [],
            Variation = vary.Listed,
            VariesAnyInstance = vary.IsAll,
            Half = section.Choice("half", "development", "scored") is { } half
                ? Enum.Parse<SuiteHalf>(half, ignoreCase: true)
                : null,
            Challenges = [.. challenges.Select(word => word.Text.Trim()).Where(text => text.Length > 0).Distinct()],
        };
        var settings = GridKey.Expand(spec, section, faults).Cast<EnvironmentSpec>()
            .Select(setting => setting with { GridEpisodes = GridKey.EpisodesOf(setting) })
            .ToList();
        if (section.Whole("instances", 1, MaxInstances) is not { } count)
        {
            return settings;
        }

        if (settings.Count * count > MaxInstances)
        {
            faults.Add($"{entry.Place}: {settings.Count} settings of {count} instances are {settings.Count * count} "
                + $"environments, but one entry may have at most {MaxInstances}. With vary: true and no instances, "
                + "each run draws its own.");
            return [];
        }

        return settings.SelectMany(
            _ => Enumerable.Range(1, (int)count), (setting, instance) => setting with { Instance = instance });
    }

    /// <summary>The keys that the file sets for all environments, and that each may set for itself.</summary>
    private sealed record SharedKeys(int Runs, int Episodes, bool IsContinuing, VaryKey Vary, Coupling Coupling)
    {
        public static SharedKeys Default { get; } =
            new(Runs: 100, Episodes: 2000, IsContinuing: false, VaryKey.Nothing, Coupling.None);
    }
}
