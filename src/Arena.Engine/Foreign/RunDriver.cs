namespace Arena.Engine;

/// <summary>What a foreign caller is answered. A number that is not negative means that the episode goes on.</summary>
internal static class Outcome
{
    public const int Terminated = -1;
    public const int Truncated = -2;

    /// <summary>The caller asks for the cause with another call.</summary>
    public const int Failed = -3;

    /// <summary>A reset found that no episode is left.</summary>
    public const int Over = -4;

    public static int Of<T>(Step<T> step, int otherwise)
        where T : allows ref struct => step.Terminated ? Terminated : step.Truncated ? Truncated : otherwise;
}

/// <summary>Steps a run for a caller in another language. Each kind of problem has its own.</summary>
internal abstract class RunDriver(ScoredRun run)
{
    public ScoredRun Run => run;

    /// <summary>What the last call that failed threw.</summary>
    public Exception? Fault { get; set; }

    /// <summary>Set for a run outside a tournament, which may be seeded anew and copied.</summary>
    public EpisodeRecord? Record { get; set; }

    /// <summary>The most that a step can cost; null if the environment does not tell.</summary>
    public virtual double? LargestCost => null;

    /// <summary>Starts an episode, and returns an <see cref="Outcome"/>.</summary>
    public int Reset(SharedBlock block)
    {
        run.EndOpenEpisode();
        block.WriteProgress(run.Episode, run.Card.Diagnostics.Checkpoint);
        if (run.IsOver)
        {
            return Outcome.Over;
        }

        if (Record is not null)
        {
            // Nothing is at stake outside a tournament, so each reset draws its own start.
            run.DiscardUnplayedEpisode();
            Record.Begin();
        }

        return Begin(block);
    }

    /// <summary>Takes the block's action, and returns an <see cref="Outcome"/>.</summary>
    public int Step(SharedBlock block)
    {
        var outcome = Advance(block);
        if (outcome < 0)
        {
            block.WriteProgress(run.Episode, run.Card.Diagnostics.Checkpoint);
            Record?.End();
        }

        return outcome;
    }

    /// <summary>Starts an episode, and takes the actions that a driver of this kind has recorded.</summary>
    public abstract void Replay(IReadOnlyList<double> actions);

    protected abstract int Begin(SharedBlock block);

    protected abstract int Advance(SharedBlock block);
}
