using System.Runtime;
using System.Runtime.CompilerServices;

namespace Arena.Engine;

/// <summary>The part of <see cref="RunLoop{T, TReferee}"/> that is the same for every kind of problem.</summary>
internal abstract class RunLoop
{
    /// <summary>The cost of the episode that is open; 0 between episodes.</summary>
    public abstract double OpenCost { get; }

    /// <summary>The regret of the episode that is open; 0 between episodes.</summary>
    public abstract double OpenRegret { get; }

    /// <summary>The steps of the episode that is open; 0 between episodes.</summary>
    public abstract int OpenSteps { get; }

    /// <summary>Starts an episode. One that is open ends as truncated, unless it has had no step.</summary>
    public abstract void Reset();

    /// <summary>Has an agent play the episodes that remain.</summary>
    public abstract void Play(IAgent agent);

    /// <summary>Has an agent that learns nothing play one episode, or only so many of its steps.</summary>
    public abstract void Follow(IAgent policy, long maxSteps);

    /// <summary>Ends an episode that has had a step, as truncated by the learner.</summary>
    public abstract void EndOpenEpisode();

    /// <summary>Forgets an episode that has had no step, so that the next reset draws another start.</summary>
    public abstract void DiscardUnplayedEpisode();
}

/// <summary>
/// Takes an environment through its episodes under a referee, driven by an agent or by calls. The referee is a struct
/// so that the runtime compiles this class anew for each kind of problem.
/// </summary>
internal sealed class RunLoop<T, TReferee>(
    IEnvironment<T, T> environment, TReferee referee, Problem problem, Scorecard card) : RunLoop
    where T : allows ref struct
    where TReferee : struct, IReferee<T>
{
    private readonly RunPosition position = card.Position;
    private readonly int stepLimit = problem.StepLimit;
    private TReferee referee = referee;
    private Phase phase;

    // Copies of a run share its position, so each keeps its own from one call to the next.
    private int episode;
    private int steps;

    private enum Phase
    {
        BetweenEpisodes,
        InEpisode,

        /// <summary>Set for the length of each call, so that one that throws leaves the run ended.</summary>
        Failed,
    }

    public ref readonly TReferee Referee => ref referee;

    public override double OpenCost => phase == Phase.InEpisode ? referee.Cost : 0;

    public override double OpenRegret => phase == Phase.InEpisode ? referee.Regret : 0;

    public override int OpenSteps => phase == Phase.InEpisode ? steps : 0;

    public override void Reset()
    {
        EndOpenEpisode();
        if (phase == Phase.InEpisode)
        {
            return;
        }

        if (card.Episodes == problem.Episodes)
        {
            throw new InvalidOperationException($"The run is over: all its {problem.Episodes} episodes have ended.");
        }

        phase = Phase.Failed;
        BeginEpisode();
        steps = 0;
        phase = Phase.InEpisode;
    }

    /// <summary>Starts the first episode in the state to which the environment has already been reset.</summary>
    public void BeginIn(T start)
    {
        referee.Begin(start);
        phase = Phase.InEpisode;
    }

    public Step<T> Step(T action)
    {
        RequireUnfailed();
        if (phase != Phase.InEpisode)
        {
            throw new InvalidOperationException("No episode is open. Call Reset before Step, and after each episode.");
        }

        phase = Phase.Failed;
        if (steps == 0)
        {
            episode = card.Open();
        }

        steps++;
        RestorePosition();
        var admitted = referee.Admit(referee.State, action);
        var step = referee.Settle(environment.Step(admitted), steps >= stepLimit);
        var hasEnded = step.Terminated || step.Truncated;
        if (hasEnded)
        {
            card.Close();
            EndEpisode(agent: null);
        }

        phase = hasEnded ? Phase.BetweenEpisodes : Phase.InEpisode;
        return step;
    }

    public override void Play(IAgent agent)
    {
        RequireUnfailed();
        var player = (IAgent<T, T>)agent;
        var isOpen = phase == Phase.InEpisode;
        if (OpenSteps > 0)
        {
            card.Close();
        }

        phase = Phase.Failed;
        while (card.Episodes < problem.Episodes)
        {
            PlayToCheckpoint(player, isOpen ? referee.State : BeginEpisode());
            isOpen = false;
        }

        phase = Phase.BetweenEpisodes;
    }

    public override void Follow(IAgent policy, long maxSteps)
    {
        Reset();
        while (phase == Phase.InEpisode && steps < maxSteps)
        {
            Step(((IAgent<T, T>)policy).Act(referee.State));
        }
    }

    public override void EndOpenEpisode()
    {
        RequireUnfailed();
        if (OpenSteps > 0)
        {
            phase = Phase.Failed;
            RestorePosition();
            referee.Cut(CutBy.Learner);
            card.Close();
            EndEpisode(agent: null);
            phase = Phase.BetweenEpisodes;
        }
    }

    public override void DiscardUnplayedEpisode()
    {
        if (phase == Phase.InEpisode && steps == 0)
        {
            phase = Phase.BetweenEpisodes;
        }
    }

    // Compiled alone, this has the whole inlining budget for the plugins. It is called often enough to be profiled.
    [MethodImpl(MethodImplOptions.NoInlining)]
    [BypassReadyToRun]
    private void PlayToCheckpoint(IAgent<T, T> agent, T state)
    {
        var played = environment;
        var place = position;
        while (true)
        {
            var isLast = card.EndsAtCheckpoint;
            agent.BeginEpisode(place.Episode);
            for (var count = place.Step + 1; ; count++)
            {
                place.Step = count;
                var action = referee.Admit(state, agent.Act(state));
                var step = referee.Settle(played.Step(action), count >= stepLimit);
                agent.Observe(state, action, step);
                if (step.Terminated || step.Truncated)
                {
                    break;
                }

                state = step.Observation;
            }

            EndEpisode(agent);
            if (isLast)
            {
                return;
            }

            state = BeginEpisode();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T BeginEpisode()
    {
        position.Episode = card.Episodes;
        position.Step = 0;
        return referee.Begin(environment.Reset(position.Episode));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndEpisode(IAgent? agent)
    {
        if (card.EndsAtCheckpoint)
        {
            Publish(agent);
        }

        card.EndEpisode();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Publish(IAgent? agent)
    {
        environment.Publish(card.Diagnostics);
        agent?.Publish(card.Diagnostics);
        referee.ReachCheckpoint(agent);
        card.Statements?.Reach(card.Episodes + 1, referee.Oracle, agent);
    }

    private void RestorePosition()
    {
        position.Episode = episode;
        position.Step = steps;
    }

    private void RequireUnfailed()
    {
        if (phase == Phase.Failed)
        {
            throw new InvalidOperationException($"The run has failed ({position}). Start another.");
        }
    }
}
