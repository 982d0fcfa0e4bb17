using Arena.Engine;

namespace Arena.Python;

/// <summary>
/// Steps a tabular run, and answers with the state. Where the <see cref="ActionRule"/> allows, action a of a state with
/// k actions is action a mod k.
/// </summary>
internal sealed class TabularDriver(RunCopies copies, EnvironmentHandle handle, TabularProblem problem)
    : Driver(copies, handle)
{
    private readonly int maxActions = Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount);

    public override double? MaxCost => Copies.First is TabularRun { Model: { } model } run
        ? run.Unit * Enumerable.Range(0, problem.PairCount).Max(pair => MaxCostOf(model, pair))
        : null;

    private TabularRun Run => (TabularRun)Handle.Run!;

    public override void Replay(IReadOnlyList<double> actions)
    {
        foreach (var action in actions)
        {
            Run.Step((int)action);
        }
    }

    protected override int ShowStart(SharedBlock block) => Run.State;

    protected override int Advance(SharedBlock block)
    {
        var run = Run;
        var action = block.Action;
        if ((uint)action >= (uint)problem.ActionCount(run.State))
        {
            action = Repeated(action, block.Rule);
        }

        var step = run.Step(action);
        Record?.Actions.Add(action);
        block.WriteState(step.Observation);
        block.WriteCost(step.Cost);
        return Outcome.Of(step, step.Observation);
    }

    private static double MaxCostOf(SspModel model, int pair) =>
        Enumerable.Range(model.FirstOutcome[pair], model.FirstOutcome[pair + 1] - model.FirstOutcome[pair])
            .Max(outcome => model.Cost(pair, outcome));

    /// <summary>An illegal action is refused here, before the referee sees it, so that the run can go on.</summary>
    private int Repeated(int action, ActionRule rule)
    {
        var state = Run.State;
        var count = rule == ActionRule.OwnActions ? problem.ActionCount(state) : maxActions;
        if (action < 0 || (action >= count && rule != ActionRule.AnyAction))
        {
            throw new RuleException($"illegal action {action} in state {state}, whose actions are 0 to {count - 1}");
        }

        Run.Card.Adjusted++;
        return action % problem.ActionCount(state);
    }
}
