namespace Arena.Agents.Scout;

/// <summary>The posterior of the probability with which a pair leads to one state that it has led to.</summary>
internal sealed class SeenOutcome(int next)
{
    /// <summary>
    /// A point of the grid stands for a range of probabilities, as narrow as this many visits would leave. Beyond
    /// them, the pair's own frequency takes over from the prior.
    /// </summary>
    private const double PointVisits = 4000;

    /// <summary>Keeps the variance of a sure outcome finite.</summary>
    private const double MinRemainder = 1e-4;

    // Both are kept from the first point that the likelihood allows to the last.
    private double[] likelihood = [];
    private double[] posterior = [];
    private int first;
    private int length;
    private double frequency;
    private double visits;
    private OutcomeKind kind;

    public int Next => next;

    public double Mean { get; private set; }

    /// <summary>The variance that it would have if a pair's probabilities did not have to sum to 1.</summary>
    public double FreeVariance { get; private set; }

    /// <summary>Takes new counts. <see cref="Weigh"/> must follow.</summary>
    public void Recount(double count, double pairVisits, OutcomePrior prior)
    {
        prior.AddFound(kind, first, posterior.AsSpan(0, length), sign: -1);
        visits = pairVisits;
        frequency = count / visits;

        var weight = PointVisits / (PointVisits + visits);
        double LogLikelihood(int point) =>
            weight * ((count * ProbabilityGrid.LogP[point]) + ((visits - count) * ProbabilityGrid.LogQ[point]));
        var peak = ProbabilityGrid.Near(frequency);
        var highest = LogLikelihood(peak);
        var last = peak;
        first = peak;
        while (first > 0 && LogLikelihood(first - 1) > highest - ProbabilityGrid.NegligibleLog)
        {
            first--;
        }

        while (last < ProbabilityGrid.Count - 1 && LogLikelihood(last + 1) > highest - ProbabilityGrid.NegligibleLog)
        {
            last++;
        }

        length = last - first + 1;
        if (likelihood.Length < length)
        {
            likelihood = new double[length];
            posterior = new double[length];
        }

        for (var k = 0; k < length; k++)
        {
            likelihood[k] = Math.Exp(LogLikelihood(first + k) - highest);
            posterior[k] = 0;
        }
    }

    /// <summary>Applies Bayes' rule with what other outcomes have taught the prior, and teaches it in turn.</summary>
    public void Weigh(OutcomeKind presentKind, OutcomePrior prior, double[] missed)
    {
        var shares = posterior.AsSpan(0, length);
        prior.AddFound(kind, first, shares, sign: -1);
        kind = presentKind;
        var total = 0.0;
        var sum = 0.0;
        var squares = 0.0;
        for (var k = 0; k < shares.Length; k++)
        {
            var point = first + k;
            var p = ProbabilityGrid.P[point];
            shares[k] = prior.Rate(kind, point, missed[point]) * likelihood[k];
            total += shares[k];
            sum += shares[k] * p;
            squares += shares[k] * p * p;
        }

        var scale = 1 / total;
        foreach (ref var share in shares)
        {
            share *= scale;
        }

        prior.AddFound(kind, first, shares, sign: 1);

        var gridMean = sum * scale;
        var gridVariance = Math.Max(0, (squares * scale) - (gridMean * gridMean));
        var weight = PointVisits / (PointVisits + visits);
        Mean = (weight * gridMean) + ((1 - weight) * frequency);
        FreeVariance =
            (weight * weight * gridVariance / Math.Max(1 - Mean, MinRemainder)) + (Mean / (PointVisits + visits));
    }
}
