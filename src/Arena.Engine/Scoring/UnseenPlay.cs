namespace Arena.Engine;

/// <summary>
/// Finishes an episode by random play in the environment itself, for one that states no model. The environment draws
/// from another stream meanwhile, so the learner's later steps are those that it would have had anyway.
/// </summary>
internal static class UnseenPlay
{
    /// <summary>Returns the cost of the steps up to the episode's end, or to the step limit.</summary>
    /// <param name="environment">The environment, in the middle of an episode.</param>
    /// <param name="state">Its present state.</param>
    /// <param name="stepLimit">The step limit.</param>
    /// <param name="context">The run.</param>
    /// <param name="drawAction">Checks a state, and draws an action for it.</param>
    public static double CostFrom<T>(
        IEnvironment<T, T> environment, T state, int stepLimit, RunContext context, Func<T, T> drawAction)
        where T : allows ref struct
    {
        var paused = new RandomSource(0);
        paused.ContinueAs(context.EnvironmentRandom);
        context.EnvironmentRandom.Restart(context.Streams.ForRandomPlay.NextUInt64());

        // The position moves on, so that the watchdog sees progress and a fault names its step.
        var position = context.Position;
        var played = position.Step;
        var cost = 0.0;
        while (position.Step < stepLimit)
        {
            position.Step++;
            var step = environment.Step(drawAction(state));
            cost += step.Cost;
            if (step.Terminated || step.Truncated)
            {
                break;
            }

            state = step.Observation;
        }

        position.Step = played;
        context.EnvironmentRandom.ContinueAs(paused);
        return cost;
    }
}
