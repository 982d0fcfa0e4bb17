namespace Arena.Engine;

/// <summary>
/// Random play in the environment itself, which finishes a cut episode unseen by the agent. Until this is disposed, the
/// environment draws from another stream, so the learner's later steps are those that it would have had anyway.
/// </summary>
internal sealed class UnseenPlay : IDisposable
{
    /// <summary>With no model there is no Q* to measure a forfeit by, so it is that of a model with no costs.</summary>
    private const double ForfeitWithoutModel = 1;

    private readonly RunContext context;
    private readonly RandomSource paused = new(0);
    private readonly int played;

    public UnseenPlay(RunContext context)
    {
        this.context = context;
        played = context.Position.Step;
        paused.ContinueAs(context.EnvironmentRandom);
        context.EnvironmentRandom.Restart(context.Streams.ForRandomPlay.NextUInt64());
    }

    /// <summary>
    /// The cost of finishing an episode of an environment that states no model. A limit of its own is part of its
    /// problem, and ends the episode at no further cost. Past an imposed limit, random play goes on for as long again,
    /// and then pays the forfeit.
    /// </summary>
    /// <param name="environment">The environment, in the middle of an episode.</param>
    /// <param name="state">Its present state.</param>
    /// <param name="problem">Its problem.</param>
    /// <param name="context">The run.</param>
    /// <param name="drawAction">Checks a state, and draws an action for it.</param>
    public static double CostFrom<T>(
        IEnvironment<T, T> environment, T state, Problem problem, RunContext context, Func<T, T> drawAction)
        where T : allows ref struct
    {
        using var play = new UnseenPlay(context);
        var lastStep = problem.IsStepLimitImposed ? 2L * problem.StepLimit : problem.StepLimit;
        var cost = 0.0;
        while (play.TryCountStep(lastStep))
        {
            var step = environment.Step(drawAction(state));
            cost += step.Cost;
            if (step.Terminated || step.Truncated)
            {
                return cost;
            }

            state = step.Observation;
        }

        return problem.IsStepLimitImposed ? cost + ForfeitWithoutModel : cost;
    }

    /// <summary>
    /// Moves the run's position on, so that the watchdog sees progress and a fault names its step. Returns false if the
    /// episode has had its last step.
    /// </summary>
    public bool TryCountStep(long lastStep)
    {
        if (context.Position.Step >= Math.Min(lastStep, int.MaxValue))
        {
            return false;
        }

        context.Position.Step++;
        return true;
    }

    public void Dispose()
    {
        context.Position.Step = played;
        context.EnvironmentRandom.ContinueAs(paused);
    }
}
