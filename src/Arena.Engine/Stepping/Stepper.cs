using Arena.Hosting;

namespace Arena.Engine;

/// <summary>One of a learner's environments, which is reset and stepped by calls.</summary>
internal abstract class Stepper(RunCopies copies, EnvironmentHandle handle)
{
    public RunCopies Copies => copies;

    public EnvironmentHandle Handle => handle;

    public ActionRule Rule { get; set; }

    /// <summary>Set for a run outside a tournament, which may be seeded anew and copied.</summary>
    public EpisodeRecord? Record { get; set; }

    public virtual bool IsInEpisode => handle.Run is not null;

    /// <summary>Cuts off an open episode and starts the next. Returns false if the run is over.</summary>
    public virtual bool TryReset()
    {
        Record?.PrepareReset();
        return copies.TryReset(handle);
    }

    /// <summary>Cuts off an open episode.</summary>
    public virtual void Leave() => copies.Release(handle);

    /// <summary>Has an agent play the episodes that remain.</summary>
    public abstract void Play(IAgent agent);

    /// <summary>Takes the actions of an <see cref="EpisodeRecord"/>.</summary>
    public virtual void Replay(IReadOnlyList<double> actions) => throw new NotSupportedException();
}

/// <inheritdoc cref="Stepper"/>
internal abstract class Stepper<T>(RunCopies copies, EnvironmentHandle handle) : Stepper(copies, handle)
    where T : allows ref struct
{
    /// <summary>The present state of the open episode.</summary>
    public abstract T State { get; }

    /// <summary>Takes a step of the open episode. Returns false if the run is over.</summary>
    public abstract bool TryStep(T action, out Step<T> step);

    public override void Play(IAgent agent)
    {
        var run = Copies.First;
        var player = (IAgent<T, T>)agent;
        var remote = agent as IRemoteAgent;
        var answered = run.Card.Diagnostics.Checkpoint;
        Rule = remote?.ActionRule ?? ActionRule.OwnActions;
        while (TryReset())
        {
            agent.BeginEpisode(run.Episode);
            while (IsInEpisode)
            {
                var state = State;
                var action = player.Act(state);
                if (remote is not { AsksForReset: true } && TryStep(action, out var step))
                {
                    player.Observe(state, action, step);
                }
                else
                {
                    Leave();
                }

                if (answered != run.Card.Diagnostics.Checkpoint)
                {
                    answered = run.Card.Diagnostics.Checkpoint;
                    agent.Publish(run.Card.Diagnostics.AtLastCheckpoint);
                    run.ReviewEstimate(agent);
                    run.AskForStatements(agent);
                }
            }
        }
    }
}
