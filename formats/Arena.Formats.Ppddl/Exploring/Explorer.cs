using static System.FormattableString;

namespace Arena.Formats.Ppddl;

/// <summary>Builds the SSP of a ground problem's reachable states, and decides what each step costs.</summary>
/// <param name="problem">The problem.</param>
/// <param name="search">A search that has not begun.</param>
/// <param name="toll">What is added to the cost of each step that reaches the goal.</param>
internal sealed class Explorer(GroundProblem problem, Search search, double toll)
{
    /// <summary>A gain and a loss that differ by less than this share differ only by rounding.</summary>
    private const double Rounding = 1e-14;

    private readonly MatchTree candidates =
        new([.. problem.Actions.Select(action => action.Precondition.Requirements)]);

    private readonly Outcomes outcomes = new(problem.Start.Length);

    /// <summary>An action that reaches the goal with a net gain; null if none does.</summary>
    public GroundAction? Rewarded { get; private set; }

    /// <summary>The most that a step to the goal adds to the reward.</summary>
    public double GreatestGain { get; private set; }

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
        foreach (var number in candidates.Matches(state))
        {
            var action = problem.Actions[number];
            if (!action.Precondition.Holds(state))
            {
                continue;
            }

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
        var cost = weight.Loss + ((isGoal ? toll : 0) - weight.Gain);
        if (!double.IsFinite(cost))
        {
            throw action.Source.Error(
                $"the cost of ({action.Name}) is undefined. Give its functions values in :init, and divide by no 0.");
        }

        GreatestGain = isGoal ? Math.Max(GreatestGain, weight.Gain) : GreatestGain;
        if (cost < -Rounding * weight.Gain)
        {
            Rewarded = isGoal ? Rewarded ?? action : throw action.Source.Error(
                Invariant($"({action.Name}) gains a reward of {-cost:G12} on a step that does not reach the goal. ")
                + "A shortest path problem has only costs.");
        }

        return problem.StatesCosts ? Math.Max(cost, 0) : 1;
    }
}
