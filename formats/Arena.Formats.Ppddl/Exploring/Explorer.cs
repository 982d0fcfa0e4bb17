using static System.FormattableString;

namespace Arena.Formats.Ppddl;

/// <summary>Builds the SSP of a ground problem's reachable states, and decides what each step costs.</summary>
internal sealed class Explorer(GroundProblem problem, Search search, IWarnings warnings)
{
    /// <summary>A gain and a loss that differ by less than this share differ only by rounding.</summary>
    private const double Rounding = 1e-14;

    private readonly ActionIndex index = new(problem);
    private readonly Outcomes outcomes = new(problem.Start.Length);
    private bool notedGoalReward;

    public SspModel Explore(Node definition)
    {
        outcomes.Find(problem.RandomStart, problem.Start, definition);
        for (var outcome = 0; outcome < outcomes.Count; outcome++)
        {
            var start = outcomes.Next(outcome);
            search.AddStart(start, problem.Goal.Holds(start), outcomes[outcome].Probability);
        }

        var names = new Names(problem.AtomNames, [.. problem.Actions.Select(action => action.Name)]);
        return search.Run(Expand, names.State, names.Action, names.Features);
    }

    private void Expand(ReadOnlySpan<ulong> state)
    {
        foreach (var number in index.Applicable(state))
        {
            var action = problem.Actions[number];
            search.AddAction(number);
            outcomes.Find(action.Effect, state, action.Source);
            for (var outcome = 0; outcome < outcomes.Count; outcome++)
            {
                var next = outcomes.Next(outcome);
                var isGoal = problem.Goal.Holds(next);
                var weight = outcomes[outcome];
                search.AddOutcome(next, isGoal, weight.Probability, Cost(action, weight, isGoal));
            }
        }
    }

    private double Cost(GroundAction action, Outcomes.Weight weight, bool isGoal)
    {
        var cost = weight.Loss - weight.Gain;
        if (!double.IsFinite(cost))
        {
            throw action.Source.Error(
                $"the cost of ({action.Name}) is undefined. Give its functions values in :init, and divide by no 0.");
        }

        if (cost < -Rounding * weight.Gain)
        {
            RequireGoalReward(action, -cost, isGoal);
            cost = weight.Loss;
        }

        return problem.StatesCosts ? Math.Max(cost, 0) : 1;
    }

    private void RequireGoalReward(GroundAction action, double gain, bool isGoal)
    {
        if (!isGoal)
        {
            throw action.Source.Error(
                Invariant($"({action.Name}) gains a reward of {gain:G12} on a step that does not reach the goal. ")
                + "A shortest path problem has only costs.");
        }

        if (!notedGoalReward)
        {
            notedGoalReward = true;
            warnings.Warn($"{action.Source.Place}: the reward of ({action.Name}) for reaching the goal is ignored.");
        }
    }
}
