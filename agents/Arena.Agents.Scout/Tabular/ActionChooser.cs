namespace Arena.Agents.Scout;

/// <summary>One state's choice, with its value V and its promise W.</summary>
/// <param name="Action">The action of least index.</param>
/// <param name="Value">The least Q.</param>
/// <param name="Promise">How much lower than that the cost to go may plausibly be.</param>
/// <param name="StepCost">What the chosen action was charged.</param>
internal readonly record struct Choice(int Action, double Value, double Promise, double StepCost);

/// <summary>
/// Gives each action of a state its expected cost to go Q, and an index: Q less a bonus for its own doubt and for the
/// promise of the states that it leads to. Doubts never enter V. They are independent, so along a path they add in
/// squares, but for an action that stays put and so meets its own doubt again.
/// </summary>
internal sealed class ActionChooser(
    TabularProblem problem, PairBelief?[] beliefs, CostBeliefs costs, Toll toll, ScoutOptions options)
{
    /// <summary>Turns the default of the option width, which is that of release 1.0, into 0.9.</summary>
    private const double WidthScale = 1.39;

    /// <summary>The share of a promise that is passed a step back. Below 1, so that no loop keeps one up.</summary>
    private const double PromiseShare = 0.95;

    /// <summary>An untried action may beat the tried ones by this many reaches, as a try costs little.</summary>
    private const double UntriedReach = 2;

    private readonly double width = WidthScale * options.Width;
    private readonly bool hasError = options.Has(Part.StandardError);
    private readonly bool hasLuck = options.Has(Part.Luck);
    private readonly bool limitsReach = options.Has(Part.Reach);

    private readonly Terms[] actions = new Terms[Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount)];

    /// <summary>How much lower than its pair's mean the value of an unseen move may be.</summary>
    public double Reach { get; set => field = limitsReach ? value : field; } = double.PositiveInfinity;

    public Choice Choose(int state, double[] values, double[] promises)
    {
        var first = problem.FirstPair[state];
        var count = problem.ActionCount(state);
        var leastCost = Math.Min(toll.Share * Math.Max(values[state], costs.Paid.Least), costs.Paid.Unit);
        var tried = 0;
        var sumOfCosts = 0.0;
        var sumAhead = 0.0;
        for (var action = 0; action < count; action++)
        {
            var (cost, costVariance) = costs.Of(first + action);
            actions[action] = new() { Cost = Math.Max(cost, leastCost) };
            if (beliefs[first + action] is { } belief)
            {
                var (mean, variance) = belief.Ahead(values);
                var (staying, leaving) = belief.PromisesAhead(promises);
                var squaredDoubt = SquaredDoubt(belief, mean, variance + costVariance);
                actions[action].Ahead = mean;
                actions[action].Bonus = (PromiseShare * staying)
                    + Math.Sqrt(squaredDoubt + (PromiseShare * leaving * PromiseShare * leaving));
                tried++;
                sumOfCosts += actions[action].Cost;
                sumAhead += mean;
            }
        }

        var best = 0;
        var leastQ = double.PositiveInfinity;
        var leastIndex = double.PositiveInfinity;
        for (var action = 0; action < count; action++)
        {
            var (cost, ahead, bonus) = actions[action];
            if (tried > 0 && beliefs[first + action] is null)
            {
                ahead = UntriedAhead(sumAhead / tried, extraCost: cost - (sumOfCosts / tried));
            }

            var index = cost + ahead - bonus;
            leastQ = Math.Min(leastQ, cost + ahead);
            if (index < leastIndex || (index == leastIndex && Visits(first + action) < Visits(first + best)))
            {
                best = action;
                leastIndex = index;
            }
        }

        return new(best, leastQ, Math.Min(leastQ, leastQ - leastIndex), actions[best].Cost);
    }

    private double Visits(int pair) => beliefs[pair]?.Visits ?? 0;

    /// <summary>The error of the mean and the luck of an unseen outcome, which add in squares.</summary>
    private double SquaredDoubt(PairBelief belief, double mean, double variance)
    {
        var squaredError = hasError ? 2 * belief.Log * variance : 0;
        var gainOfMove = Math.Min(mean, Reach);
        var luck = hasLuck ? Math.Max(belief.UnseenGoal.Largest * mean, belief.UnseenMove.Largest * gainOfMove) : 0;
        return width * width * (squaredError + (luck * luck));
    }

    /// <summary>An expensive action may well reach further than any that has been seen.</summary>
    private double UntriedAhead(double usualAhead, double extraCost) =>
        Math.Max(0, usualAhead - (UntriedReach * Reach) - Math.Max(0, extraCost));

    /// <summary>An action's cost, the expected value ahead of it, and its bonus.</summary>
    private record struct Terms(double Cost, double Ahead, double Bonus);
}
