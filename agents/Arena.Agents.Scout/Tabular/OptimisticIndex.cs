using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// A pair's Q: its cost and the mean value of where it has led, less the larger of two doubts. One is a standard
/// error. The other, luck, is the chance that an outcome has been missed, times how much better that could be.
/// </summary>
internal sealed class OptimisticIndex(
    TabularProblem problem, TransitionCounts counts, StepCosts costs, ScoutOptions options)
{
    /// <summary>A pair that has had this share of its state's visits in the run is no longer in doubt.</summary>
    private const double FairShare = 0.1;

    /// <summary>An untried action is taken to beat the mean of the tried ones by this share of the reach.</summary>
    private const double UntriedReach = 0.7;

    /// <summary>The weight of the log term in the chance of a missed outcome, 1 - exp(-weight * log / n).</summary>
    private const double LuckWeight = 0.5;

    /// <summary>
    /// An advantage counts by half when its square is this many squared standard errors: nearly three.
    /// </summary>
    private const double HalfProof = 8;

    /// <summary>The reach grows by this share of the mean. That ends a loop, whose value rises without end.</summary>
    private const double LoopEscapeShare = 0.02;

    private readonly (double Error, double Luck)[] widths = new (double, double)[problem.PairCount];
    private readonly Tally[] actions = new Tally[Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount)];

    private readonly double width = options.Has(Part.StandardError) ? options.Width : 0;
    private readonly double luck = options.Has(Part.Luck) ? LuckWeight : 0;
    private readonly double scepticism = options.Has(Part.Scepticism) ? HalfProof : 0;
    private readonly bool limitsReach = options.Has(Part.Reach);

    /// <summary>How much better than its mean an unseen outcome is taken to be.</summary>
    public double Reach { get; set => field = limitsReach ? value : field; } = double.PositiveInfinity;

    /// <summary>
    /// The log term is that of MOSS, with each state as a bandit: Audibert and Bubeck (2009), "Minimax Policies for
    /// Adversarial and Stochastic Bandits".
    /// </summary>
    public void SetWidths(int pair, double stateVisitsInRun)
    {
        var n = counts.Visits(pair);
        if (n > 0)
        {
            var log = Math.Max(0, Math.Log(FairShare * stateVisitsInRun / n));
            widths[pair] = (2 * width * width * log / (n + 1), 1 - Math.Exp(-luck * log / n));
        }
    }

    /// <summary>The action of least Q, and that Q. Of equal actions it takes the least tried.</summary>
    public (int Action, double Value) Best(int state, double[] values)
    {
        var first = problem.FirstPair[state];
        var count = problem.ActionCount(state);
        var usual = 0;
        var tried = 0;
        var sum = 0.0;
        for (var action = 0; action < count; action++)
        {
            var visits = counts.Visits(first + action);
            var (mean, variance) = visits > 0 ? counts.Moments(first + action, values, goalVisits: 0) : default;
            actions[action] = new(visits, mean, variance);
            usual = visits > actions[usual].Visits ? action : usual;
            tried += visits > 0 ? 1 : 0;
            sum += mean;
        }

        var typical = tried == 0 ? 0 : sum / tried;
        var best = 0;
        var least = double.PositiveInfinity;
        for (var action = 0; action < count; action++)
        {
            var cost = costs[first + action];
            var extra = cost - costs[first + usual];
            var q = actions[action].Visits > 0
                ? Q(first + action, actions[action], actions[usual], extra)
                : cost + typical - Gain(typical, UntriedReach * Reach, extra);
            if (q < least || (q == least && actions[action].Visits < actions[best].Visits))
            {
                best = action;
                least = q;
            }
        }

        return (best, least);
    }

    /// <summary>
    /// How far below a mean value an unseen outcome may lie. A dear action may well reach further than any seen so far.
    /// </summary>
    private static double Gain(double mean, double reach, double extraCost) =>
        Math.Min(mean, reach + Math.Max(0, extraCost) + (LoopEscapeShare * mean));

    /// <summary>A tried pair's Q, given the state's most tried action and how much more than that it costs.</summary>
    private double Q(int pair, Tally own, Tally usual, double extraCost)
    {
        var (n, mean, variance) = own;
        var cost = costs[pair];
        var difference = mean - usual.Mean;
        if (difference * extraCost < 0)
        {
            // A price is sure, and what it buys is not: the dearer action's advantage counts as far as it is proven.
            var squaredError = (variance / usual.Visits) + (usual.Variance / n);
            var square = difference * difference;
            mean = usual.Mean + (difference * square / (square + (scepticism * squaredError) + double.Epsilon));
        }

        // Where hidden costs are random, a missed outcome may be a cheap one too.
        var floor = costs.AreRandom ? Math.Min(cost, costs.Least) : cost;
        var gain = Gain(mean, Reach, extraCost) + cost - floor;
        var spread = variance + costs.Variance(pair);
        var doubt = Math.Max(Math.Sqrt(widths[pair].Error * spread), widths[pair].Luck * gain);
        return Math.Max(floor, cost + mean - doubt);
    }

    /// <summary>A pair's visits, and the moments of the values that it has led to.</summary>
    private readonly record struct Tally(double Visits, double Mean, double Variance);
}
