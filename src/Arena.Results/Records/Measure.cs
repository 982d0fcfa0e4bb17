namespace Arena.Results;

/// <summary>
/// One number of a run. The worker's protocol, the store, the JSON and the export carry every measure without knowing
/// it. To add one, declare it here, last, and give it its value in RunMeasures.cs.
/// </summary>
internal sealed class Measure
{
    private static readonly List<Measure> Declared = [];

    private Measure(string name)
    {
        Name = name;
        Index = Declared.Count;
        Declared.Add(this);
    }

    /// <summary>In the order of the export's columns.</summary>
    public static IReadOnlyList<Measure> All => Declared;

    /// <summary>It includes <see cref="Unfinished"/>. With no model, it holds the cost.</summary>
    public static Measure Regret { get; } = new("regret") { NeedsModel = true };

    public static Measure Realized { get; } = new("realized") { NeedsModel = true };

    public static Measure Cost { get; } = new("cost");

    public static Measure Steps { get; } = new("steps") { IsCount = true };

    /// <summary>Episodes cut off short of the goal.</summary>
    public static Measure Truncated { get; } = new("truncated") { IsCount = true };

    /// <summary>Stranded episodes whose charge was more than their own steps had paid.</summary>
    public static Measure Stalled { get; } = new("stalled") { IsCount = true };

    /// <summary>Wall time: agent, environment and scoring together.</summary>
    public static Measure Seconds { get; } = new("seconds") { IsTime = true };

    /// <summary>Truncated episodes that were charged. Releases that charged none stored a mark of their own.</summary>
    public static Measure Stranded { get; } = new("stranded") { IsCount = true };

    /// <summary>The charge for cut episodes.</summary>
    public static Measure Unfinished { get; } = new("unfinished");

    /// <summary>Episodes that ended with the action to give up.</summary>
    public static Measure GaveUp { get; } = new("gave_up") { IsCount = true };

    /// <summary>Steps on copies of the environment that the entry has declared unscored.</summary>
    public static Measure FreeSteps { get; } = new("free_steps") { IsCount = true };

    /// <summary>Steps whose action the state lacked, and that were played as one that it has.</summary>
    public static Measure Adjusted { get; } = new("adjusted") { IsCount = true };

    /// <summary>Starts that were shown on copies of the environment, and passed over.</summary>
    public static Measure SkippedStarts { get; } = new("skipped_starts") { IsCount = true };

    /// <summary>Regret after half of the episodes, rounded down.</summary>
    public static Measure RegretAtHalf { get; } = new("regret_at_half") { NeedsModel = true };

    /// <summary>Regret paid in the last tenth of the episodes, rounded up.</summary>
    public static Measure LateRegret { get; } = new("late_regret") { NeedsModel = true };

    /// <summary>Processor time of the agent, the environment and the scoring of steps.</summary>
    public static Measure CpuSeconds { get; } = new("cpu_seconds") { IsTime = true };

    /// <summary>Processor time for loading the agent and for compiling.</summary>
    public static Measure StartupSeconds { get; } = new("startup_seconds") { IsTime = true };

    public static Measure States { get; } = new("states") { IsCount = true, AxisLabel = "States" };

    public static Measure Pairs { get; } = new("pairs") { IsCount = true, AxisLabel = "State-action pairs" };

    public static Measure Episodes { get; } = new("episodes") { IsCount = true, AxisLabel = "Episodes" };

    public static Measure StartValue { get; } = new("start_value") { AxisLabel = "V* at the start" };

    /// <summary>The greatest optimal cost of a state.</summary>
    public static Measure BStar { get; } = new("b_star") { AxisLabel = "B*" };

    /// <summary>The greatest expected number of steps that the optimal policy takes from a state.</summary>
    public static Measure TStar { get; } = new("t_star") { AxisLabel = "T*" };

    public static Measure LeastCost { get; } = new("least_cost") { AxisLabel = "Least cost" };

    /// <summary>The expected cost of the agent's last stated policy from the start, less the optimal cost.</summary>
    public static Measure Gap { get; } = new("gap");

    /// <summary>The checkpoint from which the gap stays within 10% of the optimal cost; infinite if none.</summary>
    public static Measure EpisodesToTenPercent { get; } = new("episodes_to_10_percent");

    public static Measure EpisodesToOnePercent { get; } = new("episodes_to_1_percent");

    /// <summary>The share of the stated Q values that exceed Q*, averaged over the checkpoints.</summary>
    public static Measure ShareAboveOptimal { get; } = new("q_above_share");

    /// <summary>The most by which a stated Q value has exceeded Q* at any checkpoint.</summary>
    public static Measure MostAboveOptimal { get; } = new("q_above_most");

    /// <summary>The cost, with that of finishing each cut episode by random play.</summary>
    public static Measure FullCost { get; } = new("full_cost");

    /// <summary>The cost of a step, in a continuing run.</summary>
    public static Measure AverageCost { get; } = new("average_cost");

    /// <summary>The H of the agent's view.</summary>
    public static Measure Horizon { get; } = new("horizon") { IsCount = true };

    /// <summary>The H that Arena would choose; infinite if none keeps the optimal policy.</summary>
    public static Measure NeededHorizon { get; } = new("needed_horizon");

    /// <summary>1 if the view's optimal policy is within 1% of V*, and else 0.</summary>
    public static Measure ViewKeepsOptimum { get; } = new("view_keeps_optimum") { IsCount = true };

    /// <summary>Its name in the export. It never changes.</summary>
    public string Name { get; }

    /// <summary>Its place in <see cref="All"/>, by which the store knows it. It never changes.</summary>
    public int Index { get; }

    public bool IsCount { get; private init; }

    /// <summary>Whether it depends on the machine, so that a replay gives another value.</summary>
    public bool IsTime { get; private init; }

    /// <summary>Whether its value is not to be shown for an environment with no model.</summary>
    public bool NeedsModel { get; private init; }

    /// <summary>Set for a fact of the run's problem, against which regret can be drawn.</summary>
    public string? AxisLabel { get; private init; }

    public static IEnumerable<Measure> Facts => Declared.Where(measure => measure.AxisLabel is not null);

    public static Measure? Named(string name) => Declared.Find(measure => measure.Name == name);
}
