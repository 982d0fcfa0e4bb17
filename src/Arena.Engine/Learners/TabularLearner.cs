namespace Arena.Engine;

/// <summary>A learner of an SSP, for a program's own loop.</summary>
/// <param name="agent">A name that <c>arena list</c> shows, or the path of a DLL.</param>
/// <param name="problem">The states and their actions.</param>
/// <param name="options">What <c>with:</c> would hold, as in <c>new { epsilon = 0.1 }</c>.</param>
/// <param name="setup">The seed, and the episodes for which the learner plans.</param>
public sealed class TabularLearner(string agent, TabularProblem problem, object? options = null, RunSetup? setup = null)
    : Learner(agent, problem, options, setup, TabularRun.Tabular)
{
    /// <summary>The action that it would now recommend in each state.</summary>
    public int[] Policy => LikeliestChoices(((TabularProblem)Problem).FirstPair, mayBeIdle: false);

    /// <summary>The action for a state.</summary>
    public int Act(int state) => InEpisode<ITabularAgent>().Act(Checked(state));

    /// <summary>Learns from a step. One that is terminated has reached the goal, whatever it observes.</summary>
    public void Observe(int state, int action, Step<int> step)
    {
        var told = (TabularProblem)Problem;
        if ((uint)action >= (uint)told.ActionCount(Checked(state)) || !double.IsFinite(step.Cost))
        {
            throw new ArgumentException(
                $"State {state} has the actions 0 to {told.ActionCount(state) - 1}, and a cost must be finite.");
        }

        var next = step.Terminated ? told.Goal : Checked(step.Observation);
        InEpisode<ITabularAgent>().Observe(state, action, step.Terminated ? Step.Termination(next, step.Cost) : step);
        if (step.Terminated || step.Truncated)
        {
            EndEpisode();
        }
    }

    private int Checked(int state) => (uint)state < (uint)((TabularProblem)Problem).StateCount
        ? state
        : throw new ArgumentException(
            $"There is no state {state}. The states are 0 to {((TabularProblem)Problem).StateCount - 1}.");
}
