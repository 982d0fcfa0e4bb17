using System.Globalization;
using System.Text.Json.Serialization;

namespace Arena.Results;

/// <summary>A tournament as a store holds it, with all that a report needs when no plugin is present.</summary>
internal sealed record Manifest
{
    public const int MaxRuns = 10_000_000;

    // A tournament may have thousands of environments, so both lists are indexed when they are set.
    private readonly ILookup<string, EnvironmentRecord> environmentsByName = null!;
    private readonly ILookup<(string Environment, string Agent), PairingRecord> pairingsByNames = null!;

    public required string Name { get; init; }

    public string Description { get; init; } = "";

    public required long Seed { get; init; }

    /// <summary>The tournament file's text.</summary>
    public required string Source { get; init; }

    /// <summary>The command line that plays this tournament.</summary>
    public required string Command { get; init; }

    /// <summary>The folder in which that command was given, from the results folder; null for release 1.0.</summary>
    public string? WorkingFolder { get; init; }

    public required string ArenaVersion { get; init; }

    /// <summary>A hash of the code that scored its runs; null for release 1.0.</summary>
    public string? Engine { get; init; }

    /// <summary>Whether its runs paid for their cut episodes, as those of releases 1.0 and 1.1 did not.</summary>
    public bool ChargesCutEpisodes { get; init; }

    /// <summary>The runtime, operating system and processor architecture.</summary>
    public required string Platform { get; init; }

    /// <summary>
    /// The environments state one problem in different forms, so their pairings share a figure and a ranking.
    /// </summary>
    public bool Together { get; init; }

    /// <summary>Whether agents are ranked by cost even where there is a model.</summary>
    public bool RanksByCost { get; init; }

    /// <summary>Levels to draw in the figures of diagnostics, by the diagnostic's name.</summary>
    public IReadOnlyDictionary<string, double> Thresholds { get; init; } = new Dictionary<string, double>();

    /// <summary>What agents were asked to state: "gap", "optimism", both or neither; null before release 1.3.</summary>
    public IReadOnlyList<string>? Measures { get; init; }

    /// <summary>The names of the facts against which the report draws regret; null before release 1.3.</summary>
    public IReadOnlyList<string>? Against { get; init; }

    /// <summary>A pairing is aborted after this many failed runs in a row.</summary>
    public required int GiveUpAfter { get; init; }

    public required IReadOnlyList<EnvironmentRecord> Environments
    {
        get;
        init
        {
            field = value;
            environmentsByName = value.ToLookup(environment => environment.Entry.Name);
        }
    }

    public required IReadOnlyList<EntryRecord> Agents { get; init; }

    public required IReadOnlyList<PairingRecord> Pairings
    {
        get;
        init
        {
            field = value;
            pairingsByNames = value.ToLookup(pairing => (pairing.Environment, pairing.Agent));
        }
    }

    public IReadOnlyList<SkippedPair> Skipped { get; init; } = [];

    /// <summary>The agent from which the leaderboards give each other's difference; null for none.</summary>
    public string? Baseline { get; init; }

    /// <summary>
    /// The runs of each pairing by its key, where they are not its environment's. Null stands for none.
    /// </summary>
    public IReadOnlyDictionary<string, int>? RunsByKey { get; init; }

    /// <summary>
    /// In a comparison of several tournaments: by a pairing's key, what its random streams came from. Only runs of
    /// equal streams are paired.
    /// </summary>
    public IReadOnlyDictionary<string, string>? StreamsByKey { get; init; }

    /// <summary>The planned number of runs.</summary>
    public int RunsOf(PairingRecord pairing) =>
        RunsByKey?.TryGetValue(pairing.Key, out var runs) == true ? runs : EnvironmentOf(pairing).Runs;

    public EnvironmentRecord EnvironmentOf(PairingRecord pairing) => environmentsByName[pairing.Environment].First();

    public EntryRecord AgentOf(PairingRecord pairing) => Agents.First(agent => agent.Name == pairing.Agent);

    /// <summary>The pairing of these names, or null.</summary>
    public PairingRecord? Find(string environment, string agent) =>
        pairingsByNames[(environment, agent)].FirstOrDefault();

    /// <summary>Whether its parts fit together, as those of a store that has been edited may not.</summary>
    public bool IsSound() =>
        environmentsByName.Count == Environments.Count
        && pairingsByNames.Count == Pairings.Count
        && Agents.Select(agent => agent.Name).ToHashSet() is var agents && agents.Count == Agents.Count
        && Environments.All(environment => environment.Episodes >= 1)
        && Pairings.All(pairing => environmentsByName.Contains(pairing.Environment) && agents.Contains(pairing.Agent)
            && RunsOf(pairing) is >= 1 and <= MaxRuns);

    /// <summary>Equal for tournaments that have the same runs to play.</summary>
    public string Identity() =>
        $"{GiveUpAfter} {string.Join(' ', Pairings.Select(pairing => $"{pairing.Key}:{RunsOf(pairing)}"))}";

    /// <summary>How this tournament's runs differ from another's, or null if they do not.</summary>
    public string? Difference(Manifest other) =>
        Identity() == other.Identity() ? null
        : Name != other.Name ? $"it is named \"{Name}\", not \"{other.Name}\""
        : Seed != other.Seed ? $"its seed is {Seed}, not {other.Seed}"
        : Command != other.Command ? $"it was played by \"{Command}\", not \"{other.Command}\""
        : Pairings.SelectMany(pairing => Changes.Between(other, this, pairing)).FirstOrDefault()
            ?? "its entrants, its number of runs or its giveUpAfter differ";
}

/// <summary>An agent or environment as entered.</summary>
/// <param name="Name">Its name in this tournament.</param>
/// <param name="Use">The plugin's name.</param>
/// <param name="Options">Every option's value, defaults included, as YAML text.</param>
/// <param name="Fingerprint">A hash of the plugin's files, the options and the files that they name.</param>
internal sealed record EntryRecord(
    string Name,
    string Use,
    IReadOnlyDictionary<string, string> Options,
    string Fingerprint)
{
    /// <summary>The hash of each of those files by its name, to say which has changed; null for release 1.0.</summary>
    public IReadOnlyDictionary<string, string>? Files { get; init; }

    /// <summary>The versions of the outside software that it names; null if it names none.</summary>
    public IReadOnlyDictionary<string, string>? Versions { get; init; }

    /// <summary>Where it lies in its entry's <c>grid</c>; null if the entry has none.</summary>
    public GridPoint? Grid { get; init; }

    /// <summary>Whether it is an agent that the user brought, and not one of Arena's.</summary>
    public bool IsOwn { get; init; }

    /// <summary>The defaults of a learner's own options, which <see cref="Options"/> lacks; null for none.</summary>
    public IReadOnlyDictionary<string, string>? Defaults { get; init; }

    [JsonIgnore]
    public Dictionary<string, string> AllOptions =>
        Options.Concat(Defaults ?? Options).DistinctBy(option => option.Key).ToDictionary();

    /// <summary>Null for an agent that sees the problems as they are.</summary>
    public ViewRecord? View { get; init; }
}

/// <summary>The keys view, horizon and maxCost of an entry.</summary>
internal sealed record ViewRecord(string Name, int? Horizon, double? MaxCost)
{
    public override string ToString() => Name
        + (Horizon is null ? "" : FormattableString.Invariant($", horizon: {Horizon}"))
        + (MaxCost is null ? "" : FormattableString.Invariant($", maxCost: {MaxCost}"));
}

/// <summary>One setting of an entry that has a grid.</summary>
/// <param name="Entry">The name that the entry's settings share.</param>
/// <param name="Values">The value of each option of the grid, in the file's order.</param>
internal sealed record GridPoint(string Entry, IReadOnlyDictionary<string, string> Values);

internal sealed record EnvironmentRecord
{
    public required EntryRecord Entry { get; init; }

    /// <summary>The name that the instances of one random family share; otherwise the entry's own.</summary>
    public required string Family { get; init; }

    public required int Runs { get; init; }

    /// <summary>How often --until-settled may test an order here; 0 where the number of runs was fixed.</summary>
    public int Looks { get; init; }

    public required int Episodes { get; init; }

    /// <summary>Whether its runs have no episodes. Each step then counts as one in all that is stored.</summary>
    public bool IsContinuing { get; init; }

    /// <summary>Whether curves hold every episode.</summary>
    public bool LogEpisodes { get; init; }

    /// <summary>
    /// What each run draws afresh: any of "instance", "order" and "unit". Regret is in the model's own unit whatever
    /// the agent saw. Null for release 1.0.
    /// </summary>
    public IReadOnlyList<string>? Varied { get; init; }

    /// <summary>Whether each state-action pair has a random stream of its own.</summary>
    public bool CouplesPairs { get; init; }

    /// <summary>The half of a suite that it belongs to; null if the file does not say.</summary>
    public SuiteHalf? Half { get; init; }

    /// <summary>What it tests, in the file's own words. Null for release 1.0.</summary>
    public IReadOnlyList<string>? Challenges { get; init; }

    /// <summary>If each run meets another instance, these describe a typical one.</summary>
    public required EnvironmentFacts Facts { get; init; }

    [JsonIgnore]
    public bool HasInstanceForEachRun => Varied?.Contains("instance") ?? false;

    /// <summary>What <see cref="Episodes"/> counts.</summary>
    [JsonIgnore]
    public string Period => IsContinuing ? "step" : "episode";
}

/// <summary>The store holds these by number.</summary>
internal enum SuiteHalf
{
    /// <summary>Learners may be designed and tuned on it.</summary>
    Development,

    /// <summary>It is only scored, and arena tune never plays it.</summary>
    Scored,
}

/// <summary>What building and solving an environment revealed.</summary>
internal sealed record EnvironmentFacts
{
    /// <summary>The name of its kind of problem.</summary>
    public required string Kind { get; init; }

    /// <summary>What an agent sees at a step.</summary>
    public string? Observation { get; init; }

    public required int States { get; init; }

    /// <summary>The number of (state, action) pairs, or of inputs.</summary>
    public required int Choices { get; init; }

    public required int StepLimit { get; init; }

    /// <summary>The optimal cost of the first episode; null with no model, when agents are ranked by cost.</summary>
    public double? StartValue { get; init; }

    /// <summary>The cost of the action that gives up an episode; null if there is none.</summary>
    public double? GiveUpCost { get; init; }

    /// <summary>
    /// The regret of an episode of random play under the last model: one number, or where the instance varies, one for
    /// each of the first runs. Empty with no model, and null before release 1.2.
    /// </summary>
    public IReadOnlyList<double>? RandomRegrets { get; init; }

    /// <summary>How the optimal policy fares within the step limit; null if that is unknown.</summary>
    public OptimalArrival? Arrival { get; init; }

    /// <summary>The episodes of that trial that ended before most of their cost was paid. Only for a warning.</summary>
    [JsonIgnore]
    public int PrematureEpisodes { get; init; }

    /// <summary>Measures of how hard it is to learn; empty with no model, and null for release 1.0.</summary>
    public IReadOnlyList<Hardness>? Hardness { get; init; }

    /// <summary>How many models come into force; 0 with none, and before release 1.2.</summary>
    public int ModelCount { get; init; }

    /// <summary>A hash of every model that comes into force.</summary>
    public string ModelHash { get; init; } = "";

    /// <summary>What <see cref="PairRegret.Pair"/> indexes; empty for a model too large to list.</summary>
    [JsonPropertyName("places")]
    public IReadOnlyList<StateActionPair> Pairs { get; init; } = [];

    /// <summary>The rows of <see cref="GridMap"/>, if the model has one.</summary>
    public IReadOnlyList<string> Map { get; init; } = [];

    /// <summary>What late choices are held against; null with no pairs, and for release 1.0.</summary>
    public OptimalChoices? Optimal { get; init; }
}

/// <summary>The optimal policy of the last model that comes into force.</summary>
/// <param name="Model">The start of that model's hash, as in <see cref="LatePolicy.Model"/>.</param>
/// <param name="States">The state or block of each pair.</param>
/// <param name="Gaps">The regret of each pair, for one step or one unit of flow.</param>
/// <param name="Best">The optimal choice of each state, counted among its pairs.</param>
/// <param name="Moves">
/// For each pair the digit 3 * (rows down + 1) + (columns right + 1); empty unless actions are moves on a map.
/// </param>
internal sealed record OptimalChoices(string Model, int[] States, float[] Gaps, int[] Best, string Moves);

/// <summary>One measure of how hard an environment is, under its heading in the report.</summary>
internal sealed record Hardness(string Name, double Value);

/// <summary>A trial of the optimal policy.</summary>
/// <param name="Episodes">The number of episodes played.</param>
/// <param name="Truncated">How many were cut off.</param>
internal sealed record OptimalArrival(int Episodes, int Truncated)
{
    /// <summary>The mean cost of an episode; 0 before release 1.3.</summary>
    public double MeanCost { get; init; }
}

/// <summary>A state and action, or a block and its input, with its cell on the map or -1.</summary>
internal sealed record StateActionPair(string State, string Action, int Cell);

/// <summary>
/// An agent in an environment. The key is a hash of all that decides its runs, and then any generation after a hyphen.
/// </summary>
internal sealed record PairingRecord(string Environment, string Agent, string Key)
{
    /// <summary>The key without the generation.</summary>
    [JsonIgnore]
    public string ContentKey => Key.Split('-')[0];

    /// <summary>How often earlier runs of the same content have been set aside, as by --fresh.</summary>
    [JsonIgnore]
    public int Generation => Key.Split('-') is [_, var number] ? int.Parse(number, CultureInfo.InvariantCulture) : 0;

    public PairingRecord InGeneration(int generation) =>
        this with { Key = generation == 0 ? ContentKey : $"{ContentKey}-{generation}" };
}

internal sealed record SkippedPair(string Environment, string Agent, string Reason);
