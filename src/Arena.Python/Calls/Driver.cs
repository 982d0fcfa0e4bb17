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

    public static int Of<T>(Step<T> step, int otherwise)
        where T : allows ref struct => step switch
        {
            { Terminated: true } => Terminated,
            { Truncated: true } => Truncated,
            _ => otherwise,
        };
}

/// <summary>Steps a run for one of Python's environments. Each kind of problem has its own.</summary>
internal abstract class Driver(RunCopies copies, EnvironmentHandle handle)
{
    private readonly bool isContinuing = copies.First.Problem.IsContinuing;

    public RunCopies Copies => copies;

    public EnvironmentHandle Handle => handle;

    /// <summary>What the last call that failed threw.</summary>
    public Exception? Fault { get; set; }

    /// <summary>Set for a run outside a tournament, which may be seeded anew and copied.</summary>
    public EpisodeRecord? Record { get; set; }

    /// <summary>The most that a step can cost; null if the environment does not tell.</summary>
    public virtual double? MaxCost => null;

    /// <summary>The driver of one more environment, which this line of the learner has made.</summary>
    public static Driver For(RunCopies copies, string origin) => copies.First switch
    {
        TabularRun run => new TabularDriver(copies, copies.Add(origin), run.Problem),
        PositiveRun run => new PositiveDriver(copies, copies.Add(origin), run.Problem),
        var run => throw new InputException($"Python cannot play {run.Kind.Problems}"),
    };

    /// <summary>Starts an episode, and returns an <see cref="Outcome"/>.</summary>
    public int Reset(SharedBlock block)
    {
        Record?.PrepareReset();
        return Report(block, copies.TryReset(Handle) ? ShowStart(block) : Outcome.Over);
    }

    /// <summary>Takes the block's action, and returns an <see cref="Outcome"/>.</summary>
    public int Step(SharedBlock block)
    {
        if (Handle.Run is null)
        {
            return copies.First.IsOver ? Report(block, Outcome.Over) : Outcome.NoEpisode;
        }

        if (!copies.TryStep(Handle))
        {
            return Report(block, Outcome.Over);
        }

        var outcome = Advance(block);
        if (outcome >= 0)
        {
            // In a continuing run, a checkpoint may follow any step.
            return isContinuing ? Report(block, outcome) : outcome;
        }

        copies.Release(Handle);
        return Report(block, outcome);
    }

    /// <summary>Takes the actions that a driver of this kind has recorded.</summary>
    public abstract void Replay(IReadOnlyList<double> actions);

    protected abstract int ShowStart(SharedBlock block);

    protected abstract int Advance(SharedBlock block);

    private int Report(SharedBlock block, int outcome)
    {
        var run = copies.First;
        var episodes = !isContinuing ? run.Episode : run.IsOver ? 1 : 0;
        block.WriteProgress(episodes, run.Card.Diagnostics.Checkpoint, outcome, elapsed: run.Episode);
        return outcome;
    }
}
