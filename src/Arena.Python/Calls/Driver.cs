using Arena.Engine;

namespace Arena.Python;

/// <summary>What Python is answered. A number that is not negative means that the episode goes on.</summary>
internal static class Outcome
{
    public const int Terminated = -1;
    public const int Truncated = -2;

    /// <summary>The caller asks for the cause with another call.</summary>
    public const int Failed = -3;

    /// <summary>No episode is left.</summary>
    public const int Over = -4;

    /// <summary>A step was asked for before a reset, or after an episode's end.</summary>
    public const int NoEpisode = -5;

    /// <summary>The step was not taken, as a checkpoint has passed. The caller catches up, and asks again.</summary>
    public const int Checkpoint = -6;

    public static int Of<T>(Step<T> step, int otherwise)
        where T : allows ref struct => step switch
        {
            { Terminated: true } => Terminated,
            { Truncated: true } => Truncated,
            _ => otherwise,
        };
}

/// <summary>
/// Passes the steps of one of Python's environments through a block. Each kind of problem has its own.
/// </summary>
internal abstract class Driver(ScoredRun run)
{
    private int reportedCheckpoints;

    /// <summary>The run, of which this environment may play a copy.</summary>
    public ScoredRun Run => run;

    /// <summary>What the learner has been told.</summary>
    public Problem Problem { get; } = run.ShownProblem;

    public abstract Stepper Stepper { get; }

    /// <summary>What the last call that failed threw.</summary>
    public Exception? Fault { get; set; }

    /// <summary>The driver of one more environment, which this line of the learner has made.</summary>
    public static Driver For(RunCopies copies, string origin) =>
        copies.First.CreateStepper(copies, copies.Add(origin)) switch
        {
            Stepper<int> stepper => new TabularDriver((TabularRun)copies.First, stepper),
            PositiveStepper stepper => new PositiveDriver((PositiveRun)copies.First, stepper),
            _ => throw new InputException($"Python cannot play {copies.First.Kind.Problems}"),
        };

    /// <summary>Starts an episode, and returns an <see cref="Outcome"/>.</summary>
    public int Reset(SharedBlock block) => Report(block, Stepper.TryReset() ? ShowStart(block) : Outcome.Over);

    /// <summary>Takes the block's action, and returns an <see cref="Outcome"/>.</summary>
    public int Step(SharedBlock block)
    {
        var stepper = Stepper;
        if (!stepper.IsInEpisode)
        {
            return run.IsOver ? Report(block, Outcome.Over) : Outcome.NoEpisode;
        }

        if (reportedCheckpoints != run.Card.Diagnostics.Checkpoint)
        {
            reportedCheckpoints = run.Card.Diagnostics.Checkpoint;
            return Report(block, Outcome.Checkpoint);
        }

        stepper.Rule = block.Rule;
        var outcome = Advance(block);
        return outcome >= 0 ? outcome : Report(block, outcome);
    }

    protected abstract int ShowStart(SharedBlock block);

    protected abstract int Advance(SharedBlock block);

    private int Report(SharedBlock block, int outcome)
    {
        var episodes = !Problem.IsContinuing ? run.Episode : run.IsOver ? 1 : 0;
        block.WriteProgress(episodes, run.Card.Diagnostics.Checkpoint, outcome, elapsed: run.Episode);
        return outcome;
    }
}
