using Arena.Hosting;

namespace Arena.Engine;

/// <summary>
/// Steps a tabular run. Where the <see cref="ActionRule"/> allows, action a of a state with k actions is action a mod
/// k.
/// </summary>
internal sealed class TabularStepper(RunCopies copies, EnvironmentHandle handle, TabularProblem problem)
    : Stepper<int>(copies, handle)
{
    private readonly int maxActions = Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount);

    public override int State => Run.State;

    private TabularRun Run => (TabularRun)Handle.Run!;

    public static RuleException IllegalAction(int action, int state, int count) =>
        new($"illegal action {action} in state {state}, whose actions are 0 to {count - 1}");

    public override bool TryStep(int action, out Step<int> step)
    {
        if (!Copies.TryStep(Handle))
        {
            step = default;
            return false;
        }

        var run = Run;
        if ((uint)action >= (uint)problem.ActionCount(run.State))
        {
            action = Repeated(action);
        }

        step = run.Step(action);
        Record?.Actions.Add(action);
        if (step.Terminated || step.Truncated)
        {
            Leave();
        }

        return true;
    }

    public override void Replay(IReadOnlyList<double> actions)
    {
        foreach (var action in actions)
        {
            Run.Step((int)action);
        }
    }

    /// <summary>An illegal action is refused here, before the referee sees it, so that the run can go on.</summary>
    private int Repeated(int action)
    {
        var count = Rule == ActionRule.OwnActions ? problem.ActionCount(State) : maxActions;
        if (action < 0 || (action >= count && Rule != ActionRule.AnyAction))
        {
            throw IllegalAction(action, State, count);
        }

        Run.Card.Adjusted++;
        return action % problem.ActionCount(State);
    }
}
