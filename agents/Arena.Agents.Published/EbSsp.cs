namespace Arena.Agents.Published;

internal sealed class EbOptions() : ConfidenceOptions(width: 1.9e-5);

/// <summary>
/// Tarbouriech, Zhou, Du, Pirotta, Valko and Lazaric (2021), "Stochastic Shortest Path: Minimax, Parameter-Free and
/// Towards Horizon-Free Regret", https://arxiv.org/abs/2104.11186. With one extra visit to the goal in P, and
/// i = ln(12 S A (S + 1) n^2 / delta), it solves Q = max(0, c + PV - b) whenever a count reaches a power of two, where
/// b = max(6 sqrt(Var i / n), 36 B i / n) + 2 sqrt(2 c i / n) + 2 sqrt(2) B sqrt((S + 1) i) / n.
/// </summary>
[Agent("eb-ssp", "Value iteration with an exploration bonus and a pull to the goal (Tarbouriech et al., 2021).")]
internal sealed class EbSsp : CountingLearner
{
    // The factors of the bonus and of its log term, as in the formula above.
    private const double DeviationFactor = 6;
    private const double RangeFactor = 36;
    private const double LogFactor = 12;
    private static readonly double CostFactor = 2 * Math.Sqrt(2);

    private readonly EbOptions options;
    private readonly Planner planner;
    private readonly Terms[] terms;

    public EbSsp(TabularProblem problem, EbOptions options)
        : base(problem)
    {
        this.options = options;
        planner = new(problem, Counts, Costs, Q);
        terms = new Terms[problem.PairCount];
        Plan();
    }

    public double[] Values => planner.Values;

    public override int Act(int state) => planner.Policy[state];

    protected override void Learn(int state, int pair, int next, long visits)
    {
        if (long.IsPow2(visits))
        {
            Plan();
        }
    }

    /// <summary>Plans until the values lie within the bound B that their bonuses assumed.</summary>
    private void Plan()
    {
        double assumedBound;
        do
        {
            assumedBound = Bound;
            for (var pair = 0; pair < terms.Length; pair++)
            {
                terms[pair] = TermsOf(pair);
            }

            planner.Solve();
            RaiseBound(planner.Values.Max());
        }
        while (Bound > assumedBound);
    }

    private Terms TermsOf(int pair)
    {
        var width = options.Width;
        var states = Problem.StateCount + 1.0;
        double n = Math.Max(1, Counts.Visits(pair));
        var log = Math.Log(LogFactor * states * Problem.PairCount * n * n / options.Delta);
        var fixedBonus = CostFactor * (Costs.Radius(pair, log) + (Bound * Math.Sqrt(states * log) / n));
        return new(
            Cost: Costs[pair] - (width * fixedBonus),
            VarianceWeight: DeviationFactor * DeviationFactor * width * width * log / n,
            RangeBonus: width * RangeFactor * Bound * log / n);
    }

    private double Q(int pair, double[] values)
    {
        var (mean, variance) = Counts.Moments(pair, values, goalVisits: 1);
        var (cost, varianceWeight, rangeBonus) = terms[pair];
        var bonus = double.MaxNative(Math.Sqrt(varianceWeight * variance), rangeBonus);
        return double.MaxNative(0, cost + mean - bonus);
    }

    /// <summary>The parts of c - b that do not depend on V.</summary>
    private readonly record struct Terms(double Cost, double VarianceWeight, double RangeBonus);
}
