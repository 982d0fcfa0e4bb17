using System.Runtime.InteropServices;

namespace Arena.Agents.Scout;

/// <summary>The probability of a pair's outcomes of one kind that it has not yet shown.</summary>
/// <param name="Mean">Its expected sum.</param>
/// <param name="Variance">The variance of that sum.</param>
/// <param name="Largest">The largest that one of them may plausibly have.</param>
internal readonly record struct Unseen(double Mean, double Variance, double Largest);

/// <summary>What is believed of the value of the state that a pair leads to.</summary>
/// <param name="Mean">Its expectation.</param>
/// <param name="Variance">The variance of that expectation.</param>
/// <param name="ThirdMoment">Its third central moment, positive if it may well be far lower.</param>
/// <param name="Staying">The part of the next state's mean bonus that comes from staying put.</param>
/// <param name="Leaving">The part that comes from leaving.</param>
internal readonly record struct Ahead(double Mean, double Variance, double ThirdMoment, double Staying, double Leaving);

/// <summary>What is believed of where one pair leads: the outcomes that it has shown, and those it may hide.</summary>
internal sealed class PairBelief(int state, int goal, OutcomePrior prior)
{
    private readonly List<SeenOutcome> outcomes = [];

    /// <summary>The chance that the visits missed an outcome, at each point of the grid.</summary>
    private readonly double[] missed = [.. Enumerable.Repeat(1.0, ProbabilityGrid.Count)];

    /// <summary>From this point on, no outcome can have been missed.</summary>
    private int missedPoints = ProbabilityGrid.Count;

    private bool hasShownGoal;
    private bool hasShownStay;
    private Unseen unseenStay;

    /// <summary>The visits that the belief rests on.</summary>
    public double Visits { get; private set; }

    /// <summary>L: an error is worth testing for if its chance is above e to the minus this.</summary>
    public double ConfidenceLevel { get; private set; }

    public Unseen UnseenGoal { get; private set; }

    public Unseen UnseenAdvance { get; private set; }

    public ReadOnlySpan<SeenOutcome> Outcomes => CollectionsMarshal.AsSpan(outcomes);

    /// <summary>Takes the pair's present counts. <see cref="Weigh"/> must follow.</summary>
    public void Recount(ReadOnlySpan<(int Next, double Count)> counts, double visits)
    {
        Visits = visits;
        for (var point = missedPoints - 1; point >= 0; point--)
        {
            var log = visits * ProbabilityGrid.LogQ[point];
            var chance = log > -ProbabilityGrid.NegligibleLog ? Math.Exp(log) : 0;
            prior.AddSearched(point, missed[point] - chance);
            missed[point] = chance;
            missedPoints = chance == 0 ? point : missedPoints;
        }

        foreach (var (next, _) in counts[outcomes.Count..])
        {
            outcomes.Add(new(next));
            hasShownGoal |= next == goal;
            hasShownStay |= next == state;
        }

        for (var k = 0; k < counts.Length; k++)
        {
            outcomes[k].Recount(counts[k].Count, visits, prior);
        }
    }

    /// <summary>
    /// Renews the posterior from the present prior and values, for a new <see cref="ConfidenceLevel"/>.
    /// </summary>
    public void Weigh(double log, double[] values)
    {
        ConfidenceLevel = log;
        foreach (var outcome in Outcomes)
        {
            outcome.Weigh(KindOf(outcome.Next, values), prior, missed);
        }

        var plausible = log > 0 ? Math.Exp(-log) : double.PositiveInfinity;
        UnseenGoal = hasShownGoal ? default : Hidden(OutcomeKind.Goal, plausible);
        unseenStay = hasShownStay ? default : Hidden(OutcomeKind.Stay, plausible);
        UnseenAdvance = Hidden(OutcomeKind.Advance, plausible);
    }

    /// <summary>An unseen advance is taken to be as good as the seen outcomes are on average.</summary>
    public Ahead Ahead(double[] values, double[] bonuses)
    {
        var byChance = default(WeightedSums);
        var byVariance = default(WeightedSums);
        foreach (var outcome in Outcomes)
        {
            byChance.Add(outcome.Mean, values[outcome.Next]);
            byVariance.Add(outcome.FreeVariance, values[outcome.Next]);
        }

        var seenChance = byChance.Weights;
        var seenMean = byChance.Mean;
        byChance.Add(UnseenGoal.Mean, 0);
        byChance.Add(unseenStay.Mean, values[state]);
        byChance.Add(UnseenAdvance.Mean, seenMean);
        byVariance.Add(UnseenGoal.Variance, 0);
        byVariance.Add(unseenStay.Variance, values[state]);
        byVariance.Add(UnseenAdvance.Variance, seenMean);

        var mean = byChance.Mean;
        var cubes = 0.0;
        var staying = 0.0;
        var leaving = 0.0;
        foreach (var outcome in Outcomes)
        {
            var gain = mean - values[outcome.Next];
            cubes += outcome.FreeVariance * gain * gain * gain;
            (outcome.Next == state ? ref staying : ref leaving) += outcome.Mean * bonuses[outcome.Next];
        }

        // The moments are those of a Dirichlet distribution: only the differences between the values are uncertain.
        var thirdMoment = 2 * cubes / (Visits + 1);
        return new(mean, byVariance.SquaredDeviations, thirdMoment, staying / seenChance, leaving / seenChance);
    }

    private OutcomeKind KindOf(int next, double[] values) => next switch
    {
        _ when next == goal => OutcomeKind.Goal,
        _ when next == state => OutcomeKind.Stay,
        _ when values[next] < values[state] => OutcomeKind.Advance,
        _ => OutcomeKind.Setback,
    };

    private Unseen Hidden(OutcomeKind kind, double plausible)
    {
        var expectedNumber = 0.0;
        var mean = 0.0;
        var variance = 0.0;
        var largest = 0.0;
        for (var point = missedPoints - 1; point >= 0; point--)
        {
            var p = ProbabilityGrid.P[point];
            var rate = prior.Rate(kind, point, missed[point]) * missed[point];
            expectedNumber += rate;
            mean += rate * p;
            variance += rate * p * p;
            largest = largest == 0 && expectedNumber > plausible ? p : largest;
        }

        return new(mean, variance, largest);
    }

    private struct WeightedSums
    {
        private double sum;
        private double squares;

        public double Weights { get; private set; }

        public readonly double Mean => sum / Weights;

        public readonly double SquaredDeviations => Math.Max(0, squares - (sum * Mean));

        public void Add(double weight, double value)
        {
            Weights += weight;
            sum += weight * value;
            squares += weight * value * value;
        }
    }
}
