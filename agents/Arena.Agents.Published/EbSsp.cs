using Arena.Toolkit;

namespace Arena.Agents.Published;

internal sealed class EbOptions() : RuleOptions(width: 1.9e-5);

/// <summary>
/// Tarbouriech, Zhou, Du, Pirotta, Valko and Lazaric (2021), "Stochastic Shortest Path: Minimax, Parameter-Free and
/// Towards Horizon-Free Regret", https://misovalko.github.io/publications/tarbouriech2021stochastic.pdf.
/// With one extra visit to the goal in P, and
/// i = ln(12 S A (S + 1) n^2 / delta), it solves Q = max(0, c + PV - b) whenever a count reaches a power of two, where
/// b = max(6 sqrt(Var i / n), 36 B i / n) + 2 sqrt(2 c i / n) + 2 sqrt(2) B sqrt((S + 1) i) / n.
/// </summary>
/// <remarks>
/// <see cref="Rule.Paper"/> follows Algorithm 1: it plans with <see cref="FrozenRows"/>, keeps the cost's bonus even
/// for known costs, and iterates from 0 to the tolerance 2^-j / SA at the j-th plan. B rises by the first and third
/// tests of section 4.2. The second, on the cost paid so far, is left out, as that section gives no threshold.
/// </remarks>
[Agent("eb-ssp", "Value iteration with an exploration bonus and a pull to the goal (Tarbouriech et al., 2021).")]
internal sealed class EbSsp : CountingLearner
{
    // The factors of the bonus and of its log term, as in the formula above.
    private const double DeviationFactor = 6;
    private const double RangeFactor = 36;
    private const double LogFactor = 12;
    private static readonly double CostFactor = 2 * Math.Sqrt(2);

    /// <summary>The paper's tolerance halves for ever. It stops at this share of B, just above rounding.</summary>
    private const double MinTolerance = 1e-14;

    private readonly EbOptions options;
    private readonly LocalPlanner planner;
    private readonly ChangedPairs changed;
    private readonly Terms[] terms;

    /// <summary>The paper's estimates and its way of iterating, or null under Arena's rule.</summary>
    private readonly FrozenRows? frozen;
    private readonly Planner? fromZero;

    private readonly TransitionCounts plannedCounts;
    private int triggers;

    public EbSsp(TabularProblem problem, EbOptions options, IWarnings? warnings = null)
        : base(problem)
    {
        this.options = options;
        if (options.Rule == Rule.Paper)
        {
            PlanningTime.Check(problem, "eb-ssp", warnings);
            frozen = new(problem, Counts);
            fromZero = new(problem, Counts, Costs, Q);
        }

        plannedCounts = frozen?.Counts ?? Counts;
        planner = new(problem, Counts, Costs, Q);
        changed = new(problem, Costs);
        terms = new Terms[problem.PairCount];
        Plan();
    }

    public double[] Values => fromZero?.Values ?? planner.Values;

    public override void BeginEpisode(int episode)
    {
        if (frozen is not null)
        {
            // The first test: B is at least sqrt(k) / (S^(3/2) A^(1/2)) in episode k.
            var size = Problem.StateCount * Math.Sqrt(Problem.PairCount);
            RaiseBoundTo(Costs.Unit * Math.Sqrt(episode + 1) / size);
        }
    }

    public override int Act(int state) => (fromZero?.Policy ?? planner.Policy)[state];

    public override void Observe(int state, int action, Step<int> step)
    {
        frozen?.AddCost(Problem.Pair(state, action), step.Cost);
        base.Observe(state, action, step);
    }

    protected override int Recommend(int state) => Act(state);

    protected override double PlannedQ(int pair) => Q(pair, Values);

    protected override void Learn(int state, int pair, int next, long visits)
    {
        changed.Add(pair);
        if (long.IsPow2(visits))
        {
            frozen?.Refresh(pair);
            triggers++;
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
            foreach (var pair in changed.Take(Bound))
            {
                terms[pair] = TermsOf(pair);
                planner.Forget(pair);
            }

            if (fromZero is null)
            {
                planner.Solve();
                RaiseBound(planner.Greatest > Bound ? planner.Values.Max() : 0);
            }
            else if (!fromZero.SolveFromZero(PaperTolerance(), ceiling: Bound))
            {
                // The third test: an iterate has passed B.
                RaiseBoundTo(2 * Bound);
            }
        }
        while (Bound > assumedBound);
    }

    private double PaperTolerance() =>
        Math.Max(Math.ScaleB(Costs.Unit / Problem.PairCount, -triggers), MinTolerance * Bound);

    private Terms TermsOf(int pair)
    {
        var width = options.Width;
        var states = Problem.StateCount + 1.0;
        double n = Math.Max(1, plannedCounts.Visits(pair));
        var log = Math.Log(LogFactor * states * Problem.PairCount * n * n / options.Delta);
        var cost = PlannedCost(pair);
        var costRadius = frozen is null ? Costs.Radius(pair, log) : Math.Sqrt(cost * Costs.Unit * log / n);
        var fixedBonus = CostFactor * (costRadius + (Bound * Math.Sqrt(states * log) / n));
        return new(
            Cost: cost - (width * fixedBonus),
            VarianceWeight: DeviationFactor * DeviationFactor * width * width * log / n,
            RangeBonus: width * RangeFactor * Bound * log / n);
    }

    /// <summary>A free step's charge stands for the paper's perturbation eta, once a pair has been tried.</summary>
    private double PlannedCost(int pair)
    {
        var isCharged = Costs.IsFree(pair) && plannedCounts.Visits(pair) > 0;
        return frozen is null || isCharged ? Costs[pair] : frozen.Costs[pair];
    }

    private double Q(int pair, double[] values)
    {
        var (mean, variance) = plannedCounts.Moments(pair, values, goalVisits: 1);
        var (cost, varianceWeight, rangeBonus) = terms[pair];
        var bonus = double.MaxNative(Math.Sqrt(varianceWeight * variance), rangeBonus);
        return double.MaxNative(0, cost + mean - bonus);
    }

    /// <summary>The parts of c - b that do not depend on V.</summary>
    private readonly record struct Terms(double Cost, double VarianceWeight, double RangeBonus);
}
