namespace Arena.Agents.Scout;

/// <summary>One state's choice, with its value V and its bonus W.</summary>
/// <param name="Action">The action of least index.</param>
/// <param name="Value">The least Q.</param>
/// <param name="Bonus">How much lower than that the cost to go may plausibly be.</param>
/// <param name="StepCost">What the chosen action was charged.</param>
internal readonly record struct Choice(int Action, double Value, double Bonus, double StepCost);

/// <summary>
/// Gives each action of a state its expected cost to go Q, and an index: Q less a bonus for its own variance, and less
/// the bonus that is propagated from the states that it leads to. No bonus enters V. The errors are independent, so
/// along a path they add in squares, but for an action that stays put and so meets its own error again.
/// </summary>
internal sealed class ActionChooser(
    TabularProblem problem, PairBelief?[] beliefs, CostBeliefs costs, MinStepCost minStepCost, ScoutOptions options)
{
    /// <summary>The share of an unseen outcome's gain that counts. All of it would buy more tries than pay.</summary>
    private const double UnseenShare = 0.85;

    /// <summary>The share of a bonus that is passed a step back. Below 1, so that no loop keeps one up.</summary>
    private const double PropagatedShare = 0.95;

    /// <summary>An untried action may beat the tried ones by so many times the greatest progress.</summary>
    private const double UntriedProgress = 2;

    private readonly double width = options.RelativeWidth;
    private readonly bool hasError = options.Has(Part.StandardError);
    private readonly bool hasUnseen = options.Has(Part.UnseenOutcomes);
    private readonly bool boundsProgress = options.Has(Part.ProgressBound);

    private readonly Terms[] actions = new Terms[Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount)];

    /// <summary>The most by which one step has been seen to lower V. An unseen outcome may gain no more.</summary>
    public double MaxProgress { get; set => field = boundsProgress ? value : field; } = double.PositiveInfinity;

    public Choice Choose(int state, double[] values, double[] bonuses)
    {
        var first = problem.FirstPair[state];
        var count = problem.ActionCount(state);
        var leastCost = Math.Min(minStepCost.Share * Math.Max(values[state], costs.Paid.Least), costs.Paid.Unit);
        var tried = 0;
        var sumOfCosts = 0.0;
        var sumAhead = 0.0;
        var greatestBonus = 0.0;
        for (var action = 0; action < count; action++)
        {
            var (cost, costVariance) = costs.Of(first + action);
            actions[action] = new() { Cost = Math.Max(cost, leastCost) };
            if (beliefs[first + action] is { } belief)
            {
                var ahead = belief.Ahead(values, bonuses);
                actions[action].Ahead = ahead.Mean;
                actions[action].Bonus = Bonus(belief, ahead, costVariance);
                greatestBonus = Math.Max(greatestBonus, actions[action].Bonus);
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

                // Less is known of it than of any other, so none of them may have a greater bonus.
                bonus = Math.Min(ahead, greatestBonus);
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
        var variance = ahead.Variance + costVariance;
        var error = hasError ? width * Error(belief.ConfidenceLevel, variance, ahead.ThirdMoment) : 0;
        var unseen = hasUnseen ? width * UnseenGain(belief, ahead.Mean) : 0;
        var onward = PropagatedShare * ahead.Leaving;
        return (PropagatedShare * ahead.Staying) + Math.Sqrt((error * error) + (unseen * unseen) + (onward * onward));
    }

    /// <summary>
    /// How far the mean may be off at sqrt(L) standard errors, corrected for skew: Cornish and Fisher (1938), "Moments
    /// and Cumulants in the Specification of Distributions". That series holds only while the correction is the lesser.
    /// </summary>
    private static double Error(double level, double variance, double thirdMoment)
    {
        var normal = Math.Sqrt(level * variance);
        return normal > 0 ? Math.Max(normal / 2, normal + (level * thirdMoment / (6 * variance))) : 0;
    }

    /// <summary>What an outcome that has not been seen might gain.</summary>
    private double UnseenGain(PairBelief belief, double mean) => UnseenShare
        * Math.Max(belief.UnseenGoal.Largest * mean, belief.UnseenAdvance.Largest * Math.Min(mean, MaxProgress));

    /// <summary>An expensive action may well make more progress than any that has been seen.</summary>
    private double UntriedAhead(double usualAhead, double extraCost) =>
        Math.Max(0, usualAhead - (UntriedProgress * MaxProgress) - Math.Max(0, extraCost));

    /// <summary>An action's cost, the expected value ahead of it, and its bonus.</summary>
    private record struct Terms(double Cost, double Ahead, double Bonus);
}
