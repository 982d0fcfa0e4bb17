namespace Arena.Results;

/// <summary>The store holds these by number.</summary>
internal enum RunStatus
{
    Finished,
    Failed,

    /// <summary>The agent refused the problem, so the pairing is skipped.</summary>
    Declined,

    /// <summary>Not played, because the runs before it kept failing. It counts as failed.</summary>
    Aborted,

    /// <summary>It failed, and took its worker down.</summary>
    Crashed,
}

/// <summary>
/// One run. Only a finished run has numbers; with no model, regret and realized are both the cost paid.
/// </summary>
internal sealed record RunResult(int Run, RunStatus Status)
{
    /// <summary>Why the run did not finish: a line, then any stack trace of the plugin's own code.</summary>
    public string Cause { get; init; } = "";

    public MeasureValues Measures { get; init; } = new();

    public long Steps => Count(Measure.Steps);

    public double Cost => Measures[Measure.Cost];

    public double Regret => Measures[Measure.Regret];

    /// <summary>Bit a is set if the agent was offered action a, and never chose it.</summary>
    public long Unchosen { get; init; }

    /// <summary>How often its worker had been used before it. It is counted only where there is a check.</summary>
    public int EarlierRuns { get; init; }

    public ReplayCheck Check { get; init; }

    /// <summary>Null when the run did not finish, or was read without its detail.</summary>
    public RunDetail? Detail { get; init; }

    /// <summary>NaN if the run has no value for it.</summary>
    public double this[Measure measure] => Measures[measure];

    /// <summary>A measure that counts; 0 if the run has no value for it.</summary>
    public long Count(Measure measure) => double.IsNaN(Measures[measure]) ? 0 : (long)Measures[measure];

    public static RunResult Aborted(int run) =>
        new(run, RunStatus.Aborted) { Cause = "not played: given up after repeated failures" };
}

/// <summary>
/// A run's curves, one value for each of <see cref="Checkpoints.For"/>, and where it paid its regret.
/// </summary>
/// <param name="Regret">Cumulative regret.</param>
/// <param name="Realized">Cumulative realized regret.</param>
/// <param name="Diagnostics">Each has NaN where it was not recorded.</param>
/// <param name="Pairs">The costliest pairs, at most <see cref="MaxPairs"/> of them.</param>
internal sealed record RunDetail(
    double[] Regret,
    double[] Realized,
    DiagnosticCurve[] Diagnostics,
    PairRegret[] Pairs
)
{
    public const int MaxPairs = 2000;

    /// <summary>Null where the environment has no pairs, and for release 1.0.</summary>
    public LatePolicy? Late { get; init; }

    /// <summary>Kept for the first run on a positive system; null in any other.</summary>
    public Trajectory? Trajectory { get; init; }
}

/// <summary>The largest states and inputs of a run's last episode, at some of its steps.</summary>
internal sealed record Trajectory(int[] Steps, Signal[] Signals);

/// <summary>A state or an input under the agent, and under the optimal gain if there is a model.</summary>
internal sealed record Signal(string Name, bool IsInput, float[] Values, float[] Optimal);

/// <summary>What an agent usually did in the last tenth of a run.</summary>
/// <param name="Model">The start of the hash of the model that was then in force.</param>
/// <param name="Pairs">The most used pair of each state that it visited, in rising order.</param>
internal sealed record LatePolicy(string Model, int[] Pairs);

internal sealed record DiagnosticCurve(string Name, float[] Values);

internal readonly record struct PairRegret(int Pair, float Regret);
