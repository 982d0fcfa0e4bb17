using System.Globalization;
using Arena.Engine;
using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Tournaments.Planning;

/// <summary>Lays the command line's settings over a tournament file.</summary>
internal static class Overrides
{
    private const int MaxWorkers = 4096;

    public static TournamentSpec Apply(TournamentSpec spec, RunSettings settings, IWarnings warnings)
    {
        var hasLimits = (settings.StepTimeout ?? settings.RunTimeout ?? settings.Memory) is not null
            || spec.Limits with { GiveUpAfter = Limits.Default.GiveUpAfter } != Limits.Default;
        if (settings.InProcess && hasLimits)
        {
            warnings.Warn("The limits of time and memory have no effect with --in-process.");
        }

        if (settings is { Fresh: true, Reuse.Count: > 0 })
        {
            throw new InputException("--fresh plays every run again, so it cannot take runs with --reuse.");
        }

        if (settings.Episodes is not null && spec.Environments.Any(entry => entry.GridEpisodes is not null))
        {
            warnings.Warn("--episodes has no effect on the episodes in a grid. --episode-factor multiplies them.");
        }

        (string Flag, double? Value, bool Whole, double Min, double Max)[] ranges =
        [
            ("--runs", settings.Runs, true, 1, TournamentSpec.MaxRuns),
            ("--episodes", settings.Episodes, true, 1, TournamentSpec.MaxEpisodes),
            ("--workers", settings.Workers, true, 1, MaxWorkers),
            ("--step-timeout", settings.StepTimeout, false, 0.1, double.PositiveInfinity),
            ("--run-timeout", settings.RunTimeout, false, 0, double.PositiveInfinity),
            ("--memory", settings.Memory, true, Limits.MinMemory, double.PositiveInfinity),
            ("--give-up-after", settings.GiveUpAfter, true, 1, double.PositiveInfinity),
        ];
        var faults = ranges
            .Where(range =>
                range.Value is { } value && !(double.IsFinite(value) && value >= range.Min && value <= range.Max)
            )
            .Select(range =>
                FormattableString.Invariant(
                    $"{range.Flag} is {range.Value}, but must be {Scalars.Describe(range.Whole, range.Min, range.Max)}."
                )
            );
        return spec with
        {
            Seed = settings.Seed ?? spec.Seed,
            Limits = new(
                settings.StepTimeout ?? spec.Limits.StepTimeout,
                settings.RunTimeout ?? spec.Limits.RunTimeout,
                settings.Memory ?? spec.Limits.Memory,
                settings.GiveUpAfter ?? spec.Limits.GiveUpAfter
            ),
            Environments =
            [
                .. spec.Environments.Select(entry =>
                    entry with
                    {
                        Runs = settings.Runs ?? entry.Runs,
                        Episodes = (int)Scaled(settings.Episodes ?? entry.Episodes, settings),
                        GridEpisodes = entry.GridEpisodes is { } episodes ? (int)Scaled(episodes, settings) : null,
                    }
                ),
            ],
            Agents =
            [
                .. spec.Agents,
                .. settings.Agents.Select(agent => Added(agent, settings)),
            ],
            Factories = settings.Factories,
            IsUntilSettled = settings.OpenOrders is not null,
            Questions = spec.Questions | QuestionNames.Parse(settings.Measures),
            Faults = [.. faults, .. FaultsOfFactor(spec, settings), .. FaultsOfMeasures(settings),
                .. FaultsOfView(settings), .. spec.Faults],
        };
    }

    /// <summary>An agent that the flag --agent enters.</summary>
    public static AgentSpec Added(string agent, RunSettings settings) =>
        new(agent, "--agent") { IsAdded = true, View = ViewRequest.Named(settings.View) };

    /// <summary>The flags that ask for these settings, apart from where and in how many processes to play.</summary>
    public static IEnumerable<string> Flags(RunSettings settings)
    {
        (string Flag, object? Value)[] flags =
        [
            ("--runs", settings.Runs),
            ("--episodes", settings.Episodes),
            ("--episode-factor", settings.EpisodeFactor),
            ("--seed", settings.Seed),
            ("--step-timeout", settings.StepTimeout),
            ("--run-timeout", settings.RunTimeout),
            ("--memory", settings.Memory),
            ("--give-up-after", settings.GiveUpAfter),
            ("--view", settings.View),
            .. settings.Measures.Select(name => ("--measure", (object?)name)),
            .. settings.Plugins.Select(folder => ("--plugins", (object?)folder)),
            .. settings.Agents.Select(agent => ("--agent", (object?)agent)),
        ];
        return flags
            .Where(flag => flag.Value is not null)
            .SelectMany(flag => new[] { flag.Flag, Convert.ToString(flag.Value, CultureInfo.InvariantCulture)! });
    }

    /// <summary>The command that gives these numbers again, for the report.</summary>
    public static string Command(TournamentSpec spec, RunSettings settings) =>
        $"arena run {CommandLine.Join(Flags(settings).Prepend(spec.Origin))}"
        + (settings.OpenOrders is null ? "" : " --until-settled");

    private static double Scaled(int episodes, RunSettings settings) =>
        Math.Max(1, Math.Round(episodes * (settings.EpisodeFactor ?? 1), MidpointRounding.AwayFromZero));

    private static IEnumerable<string> FaultsOfMeasures(RunSettings settings) =>
        from name in settings.Measures
        where QuestionNames.Parse([name]) == Question.None
        select $"--measure is \"{name}\", but must be {string.Join(" or ", QuestionNames.All)}.";

    private static IEnumerable<string> FaultsOfView(RunSettings settings) =>
        settings.View is null ? []
        : ViewRequest.Named(settings.View) is null
            ? [$"--view is \"{settings.View}\", but must be one of {string.Join(", ", ViewRequest.Names)}."]
        : settings.Agents.Count == 0 ? ["--view is for the agents of --agent. In a file, give an entry the key view."]
        : [];

    private static IEnumerable<string> FaultsOfFactor(TournamentSpec spec, RunSettings settings)
    {
        var isTooLong = spec.Environments.Any(entry =>
            Scaled(entry.GridEpisodes ?? settings.Episodes ?? entry.Episodes, settings) > TournamentSpec.MaxEpisodes);
        if (settings.EpisodeFactor is { } factor && (!(factor > 0) || isTooLong))
        {
            yield return FormattableString.Invariant($"--episode-factor is {factor}, but must be above 0, ")
                + $"and give a run at most {TournamentSpec.MaxEpisodes} episodes.";
        }
    }
}
