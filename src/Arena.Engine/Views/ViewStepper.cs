using Arena.Hosting;
using static System.FormattableString;

namespace Arena.Engine;

/// <summary>
/// Takes the steps of a <see cref="View"/>. Those at the goal are not the real problem's, and are free.
/// </summary>
internal sealed class ViewStepper(TabularStepper real, View view) : Stepper<int>(real.Copies, real.Handle)
{
    private readonly int goal = ((TabularProblem)real.Copies.First.Problem).Goal;
    private readonly RandomSource restTimes = real.Copies.First.Context.Streams.ForView(real.Handle.Number);
    private int state;
    private int steps;
    private bool isInEpisode;

    public override int State => state;

    public override bool IsInEpisode => isInEpisode;

    public override bool TryReset()
    {
        steps = 0;
        isInEpisode = real.TryReset();
        state = isInEpisode ? real.State : state;
        return isInEpisode;
    }

    public override void Leave()
    {
        isInEpisode = false;
        real.Leave();
    }

    public override bool TryStep(int action, out Step<int> step)
    {
        if (action < 0 || (action >= view.Actions && Rule != ActionRule.AnyAction))
        {
            throw TabularStepper.IllegalAction(action, state, view.Actions);
        }

        Copies.First.Card.Adjusted += action >= view.Actions ? 1 : 0;
        steps++;
        if (state == goal)
        {
            step = Rest();
            return true;
        }

        if (!real.TryStep(view.RealAction(state, action), out step))
        {
            return false;
        }

        state = step.Observation;
        isInEpisode = real.IsInEpisode;
        step = view.Kind == ViewKind.Uniform ? step : Show(Scaled(step.Cost), step.Truncated);
        return true;
    }

    private Step<int> Rest()
    {
        // This tells the watchdog that the learner is not stuck.
        Copies.First.Context.Position.Step++;
        return Show(cost: 0, isEpisodeOver: view.Kind == ViewKind.Continuing && restTimes.Next(view.Horizon) == 0);
    }

    /// <summary>
    /// When a real episode is cut off or its rest is over, the continuing view goes on to the next start.
    /// </summary>
    private Step<int> Show(double cost, bool isEpisodeOver)
    {
        isInEpisode = view.Kind == ViewKind.Horizon
            ? !isEpisodeOver && steps < view.Horizon
            : !Copies.First.IsOver && (!isEpisodeOver || TryReset());
        if (isInEpisode)
        {
            return Step.Transition(state, cost);
        }

        real.Leave();
        return Step.Truncation(state, cost);
    }

    private double Scaled(double cost)
    {
        var unit = ((TabularRun)Copies.First).Unit;
        return cost >= 0 && cost <= view.MaxCost ? cost / view.MaxCost : throw new RuleException(
            Invariant($"a step cost {cost / unit:G6}, but the view shows only costs from 0 to {view.MaxCost / unit:G6}")
            + (cost > 0 ? ". Set the key maxCost of the agent's entry to the greatest cost" : ""));
    }
}
