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
    /// <summary>The share of an unseen outcome's gain that counts. All of it would buy more tries than pay.</summary>
    private const double LuckShare = 0.85;

    /// <summary>The share of a promise that is passed a step back. Below 1, so that no loop keeps one up.</summary>
    private const double PromiseShare = 0.95;

    /// <summary>An untried action may beat the tried ones by this many reaches, as a try costs little.</summary>
    private const double UntriedReach = 2;

    private readonly double width = options.RelativeWidth;
    private readonly bool hasError = options.Has(Part.StandardError);
    private readonly bool hasLuck = options.Has(Part.Luck);
    private readonly bool limitsReach = options.Has(Part.Reach);

    private readonly Terms[] actions = new Terms[Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount)];

    /// <summary>How much lower than its pair's mean the value of an unseen advance may be.</summary>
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
                var ahead = belief.Ahead(values, promises);
                actions[action].Ahead = ahead.Mean;
                actions[action].Bonus = Bonus(belief, ahead, costVariance);
                tried++;
                sumOfCosts += actions[action].Cost;
                sumAhead += ahead.Mean;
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

    private double Bonus(PairBelief belief, Ahead ahead, double costVariance)
    {
        var error = hasError ? width * Error(belief.Log, ahead.Variance + costVariance, ahead.ThirdMoment) : 0;
        var luck = hasLuck ? width * Luck(belief, ahead.Mean) : 0;
        var onward = PromiseShare * ahead.Leaving;
        return (PromiseShare * ahead.Staying) + Math.Sqrt((error * error) + (luck * luck) + (onward * onward));
    }

    /// <summary>
    /// How far the mean may be off at sqrt(L) standard errors, corrected for skew: Cornish and Fisher (1938), "Moments
    /// and Cumulants in the Specification of Distributions". That series holds only while the correction is the lesser.
    /// </summary>
    private static double Error(double log, double variance, double thirdMoment)
    {
        var normal = Math.Sqrt(log * variance);
        return normal > 0 ? Math.Max(normal / 2, normal + (log * thirdMoment / (6 * variance))) : 0;
    }

    /// <summary>What an outcome that has not been seen might gain.</summary>
    private double Luck(PairBelief belief, double mean) =>
        LuckShare * Math.Max(belief.UnseenGoal.Largest * mean, belief.UnseenAdvance.Largest * Math.Min(mean, Reach));

    /// <summary>An expensive action may well reach further than any that has been seen.</summary>
    private double UntriedAhead(double usualAhead, double extraCost) =>
        Math.Max(0, usualAhead - (UntriedReach * Reach) - Math.Max(0, extraCost));

    /// <summary>An action's cost, the expected value ahead of it, and its bonus.</summary>
    private record struct Terms(double Cost, double Ahead, double Bonus);
}
