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
    private readonly PlannedModel model;
    private readonly Planner planner;
    private readonly long[] visitsAtPlan;
    private readonly double[] logs;

    public BernsteinSsp(TabularProblem problem, BernsteinOptions options, IWarnings? warnings = null)
        : base(problem)
    {
        PlanningTime.Check(problem, "bernstein-ssp", warnings);
        this.options = options;
        model = new(problem.PairCount);
        planner = new(problem, Counts, Costs, model.Q);
        visitsAtPlan = new long[problem.PairCount];
        logs = [.. Enumerable.Repeat(LogTerm(1), problem.PairCount)];
        Plan();
    }

    public double[] Values => planner.Values;

    public override int Act(int state) => planner.Policy[state];

    protected override int Recommend(int state) => Act(state);

    protected override double PlannedQ(int pair) => model.Q(pair, Values);

    protected override void Learn(int state, int pair, int next, long visits)
    {
        if (visits >= 2 * visitsAtPlan[pair])
        {
            Plan();
        }
    }

    private double LogTerm(double visits) => Math.Log(Problem.PairCount * visits / options.Delta);

    private void Plan()
    {
        model.Clear();
        for (var pair = 0; pair < visitsAtPlan.Length; pair++)
        {
            double n = Math.Max(1, Counts.Visits(pair));
            if (visitsAtPlan[pair] != Counts.Visits(pair))
            {
                visitsAtPlan[pair] = Counts.Visits(pair);
                logs[pair] = LogTerm(n);
            }

            var log = logs[pair];
            foreach (var (next, count) in Counts.Outcomes(pair))
            {
                // The bound times n, as the weights are counts.
                var radius = (RangeFactor * log) + (DeviationFactor * Math.Sqrt(count * log));
                model.Add(next, Math.Max(0, count - (options.Width * radius)));
            }

            model.EndPair(pair, Costs.Optimistic(pair, options.Width, log), n);
        }

        planner.Solve();
    }
}
