using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// What is believed of each pair's cost. If costs are hidden, the pairs that have cost something give a normal prior
/// for the mean of each, and the noise to expect of it.
/// </summary>
internal sealed class CostBeliefs(TabularProblem problem, TransitionCounts counts, bool learns)
{
    /// <summary>However noisy the means are, at least this share of their spread is taken to be real.</summary>
    private const double MinRealSpread = 0.1;

    private double usualNoise;
    private double priorMean;
    private double priorVariance = double.PositiveInfinity;

    public StepCosts Paid { get; } = new(problem);

    /// <summary>The mean cost of a pair, and the variance of that mean. An untried hidden cost counts as 0.</summary>
    public (double Mean, double Variance) Of(int pair)
    {
        var own = Paid.IsFree(pair) ? 0 : Paid[pair];
        if (own == 0 || !problem.Costs.IsEmpty)
        {
            return (own, 0);
        }

        // The usual noise counts as one more visit. A cheap pair cannot have the noise of expensive ones.
        double visits = counts.Visits(pair);
        var variance = ((visits * Paid.Variance(pair)) + Math.Min(usualNoise, own * own)) / (visits + 1) / visits;
        var trust = 1 / (1 + (variance / priorVariance));
        return ((trust * own) + ((1 - trust) * priorMean), trust * variance);
    }

    /// <summary>Fits the prior to the pairs that have been tried, by the method of moments.</summary>
    public void Review(IEnumerable<int> tried)
    {
        var pairs = problem.Costs.IsEmpty ? tried.Where(pair => !Paid.IsFree(pair)).ToList() : [];
        if (pairs.Count == 0)
        {
            return;
        }

        var inverseVisits = pairs.Average(pair => 1.0 / counts.Visits(pair));
        usualNoise = inverseVisits < 1 ? pairs.Average(Paid.Variance) / (1 - inverseVisits) : 0;
        priorMean = pairs.Average(pair => Paid[pair]);
        var spread = pairs.Sum(pair => Math.Pow(Paid[pair] - priorMean, 2)) / (pairs.Count - 1);
        priorVariance = learns && spread > 0
            ? Math.Max(spread - (usualNoise * inverseVisits), MinRealSpread * spread)
            : double.PositiveInfinity;
    }
}
