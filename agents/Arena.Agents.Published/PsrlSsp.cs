namespace Arena.Agents.Published;

internal sealed class PsrlOptions : IPluginOptions
{
    [Option("The Dirichlet parameter of each next state.", Min = 1e-9, Max = 100)]
    public double Prior { get; init; } = 0.1;

    [Option("The most that a pair's prior may weigh, in visits. The paper has no such limit.", Min = 1e-9)]
    [Tune(0.02, 5, Logarithmic = true)]
    public double PriorLimit { get; init; } = 1.5;
}

/// <summary>
/// Jafarnia-Jahromi, Chen, Jain and Luo (2023), "Posterior Sampling-based Online Learning for the Stochastic Shortest
/// Path Model", https://proceedings.mlr.press/v216/jafarnia-jahromi23a/jafarnia-jahromi23a.pdf.
/// Each epoch follows the optimal policy of a model drawn from the posterior. It ends when it has reached more goals
/// than the last, or when a count passes twice its value at the epoch's start.
/// </summary>
[Agent("psrl-ssp", "Posterior sampling (Jafarnia-Jahromi, Chen, Jain and Luo, 2023).")]
internal sealed class PsrlSsp : CountingLearner
{
    private readonly PlannedModel model;
    private readonly Planner planner;
    private readonly Dirichlet posterior;
    private readonly long[] visitsAtStart;
    private int goals;
    private int lastGoals;
    private bool epochEnded = true;

    public PsrlSsp(TabularProblem problem, PsrlOptions options, RandomSource random, IWarnings? warnings = null)
        : base(problem)
    {
        PlanningTime.Check(problem, "psrl-ssp", warnings);
        var states = problem.StateCount + 1;
        model = new(problem.PairCount);
        planner = new(problem, Counts, Costs, model.Q);
        posterior = new(states, Math.Min(options.Prior * states, options.PriorLimit), random);
        visitsAtStart = new long[problem.PairCount];
    }

    public int Epochs { get; private set; }

    public override int Act(int state)
    {
        if (epochEnded)
        {
            BeginEpoch();
        }

        return planner.Policy[state];
    }

    protected override int Recommend(int state) => planner.Policy[state];

    protected override double PlannedQ(int pair) => model.Q(pair, planner.Values);

    protected override void Learn(int state, int pair, int next, long visits)
    {
        goals += next == Problem.Goal ? 1 : 0;
        epochEnded = goals > lastGoals || visits > 2 * visitsAtStart[pair];
    }

    private void BeginEpoch()
    {
        model.Clear();
        for (var pair = 0; pair < visitsAtStart.Length; pair++)
        {
            var total = posterior.Draw(Counts.Outcomes(pair), model);
            model.EndPair(pair, Costs[pair], total);
            visitsAtStart[pair] = Counts.Visits(pair);
        }

        planner.Solve();
        lastGoals = goals;
        goals = 0;
        epochEnded = false;
        Epochs++;
    }
}
