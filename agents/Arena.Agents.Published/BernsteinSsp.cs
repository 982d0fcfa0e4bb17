namespace Arena.Agents.Published;

internal sealed class BernsteinOptions() : ConfidenceOptions(width: 0.00121);

/// <summary>
/// Rosenberg, Cohen, Mansour and Kaplan (2020), "Near-optimal Regret Bounds for Stochastic Shortest Path",
/// https://proceedings.mlr.press/v119/rosenberg20a.html.
/// With a = ln(SAn / delta) / n, it plans in the model max(0, P - 28a - 4 sqrt(Pa)),
/// whose missing probability leads to the goal, and plans again when a count has doubled.
/// </summary>
[Agent("bernstein-ssp", "Optimism with Bernstein bounds on each transition (Rosenberg et al., 2020).")]
internal sealed class BernsteinSsp : CountingLearner
{
    // The factors of the two terms of Bernstein's inequality, as in the formula above.
    private const double RangeFactor = 28;
    private const double DeviationFactor = 4;

    private readonly BernsteinOptions options;
    private readonly LocalPlanner planner;
    private readonly ChangedPairs changed;
    private readonly Row[] rows;

    public BernsteinSsp(TabularProblem problem, BernsteinOptions options)
        : base(problem)
    {
        this.options = options;
        planner = new(problem, Counts, Costs, Q);
        changed = new(problem, Costs);
        rows = [.. Enumerable.Repeat(new Row(Visits: 0, Cost: 0, []), problem.PairCount)];
        Plan();
    }

    public double[] Values => planner.Values;

    public override int Act(int state) => planner.Policy[state];

    protected override int Recommend(int state) => Act(state);

    protected override double PlannedQ(int pair) => Q(pair, Values);

    protected override void Learn(int state, int pair, int next, long visits)
    {
        changed.Add(pair);
        if (visits >= 2 * rows[pair].Visits)
        {
            Plan();
        }
    }

    private void Plan()
    {
        foreach (var pair in changed.Take())
        {
            rows[pair] = RowOf(pair);
            planner.Forget(pair);
        }

        planner.Solve();
    }

    private Row RowOf(int pair)
    {
        double n = Math.Max(1, Counts.Visits(pair));
        var log = Math.Log(Problem.PairCount * n / options.Delta);
        var outcomes = Counts.Outcomes(pair);
        var chances =
            rows[pair].Chances.Length == outcomes.Length ? rows[pair].Chances : new (int, double)[outcomes.Length];
        for (var k = 0; k < outcomes.Length; k++)
        {
            // The bound times n, as it is taken from a count.
            var (next, count) = outcomes[k];
            var radius = (RangeFactor * log) + (DeviationFactor * Math.Sqrt(count * log));
            chances[k] = (next, Math.Max(0, count - (options.Width * radius)) / n);
        }

        return new(Counts.Visits(pair), Costs.Optimistic(pair, options.Width, log), chances);
    }

    private double Q(int pair, double[] values)
    {
        var sum = rows[pair].Cost;
        foreach (var (next, chance) in rows[pair].Chances)
        {
            sum += chance * values[next];
        }

        return sum;
    }

    /// <summary>A pair as it was at the last plan. The chance that it lacks leads to the goal.</summary>
    private readonly record struct Row(long Visits, double Cost, (int Next, double Chance)[] Chances);
}
