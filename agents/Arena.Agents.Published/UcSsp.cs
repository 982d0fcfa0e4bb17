namespace Arena.Agents.Published;

internal sealed class UcOptions() : RuleOptions(width: 0.00511);

/// <summary>
/// Tarbouriech, Garcelon, Valko, Pirotta and Lazaric (2020), "No-Regret Exploration in Goal-Oriented Reinforcement
/// Learning", https://proceedings.mlr.press/v119/tarbouriech20a.html. Each attempt plans in the best model within an
/// L1 distance sqrt(8 (S + 1) ln(2An / delta) / n) of the empirical one: an episode's first with the true costs, later
/// ones with equal costs. It lasts until that model would have missed the goal with a probability of at most
/// 1 / sqrt(k).
/// </summary>
/// <remarks>
/// <see cref="Rule.Paper"/> follows Algorithms 1 and 2: the radius has S for S + 1, an attempt lasts one step more, and
/// iteration runs from 0 to the tolerance c_min / 2t at step t.
/// </remarks>
[Agent("uc-ssp", "Extended value iteration, in attempts (Tarbouriech et al., 2020).")]
internal sealed class UcSsp : CountingLearner
{
    private readonly UcOptions options;
    private readonly Planner cheapest;
    private readonly Planner fastest;
    private readonly PlannedModel chain;
    private readonly (long Visits, double Moved, double Cost)[] terms;
    private readonly int maxActions;
    private readonly double[] weights;
    private double[] missing;
    private double[] nextMissing;
    private Planner current;
    private double leastCost;
    private long episodes;
    private long steps;
    private long laterAttempts;
    private bool isFirstAttempt;

    public UcSsp(TabularProblem problem, UcOptions options, IWarnings? warnings = null)
        : base(problem)
    {
        PlanningTime.Check(problem, "uc-ssp", warnings);
        var states = problem.StateCount;
        this.options = options;
        terms = [.. Enumerable.Range(0, problem.PairCount).Select(pair => (0L, 0.0, Costs[pair]))];
        cheapest = new(problem, Counts, Costs, (pair, values) => terms[pair].Cost + Best(pair, values));
        fastest = new(problem, Counts, Costs, (pair, values) => Costs.Least + Best(pair, values));
        current = cheapest;
        chain = new(states);
        maxActions = Enumerable.Range(0, states).Max(problem.ActionCount);
        weights = new double[states + 1];
        missing = new double[states + 1];
        nextMissing = new double[states + 1];
    }

    public double[] Values => current.Values;

    public int StepsLeft { get; private set; }

    public override void BeginEpisode(int episode)
    {
        episodes = episode + 1;
        isFirstAttempt = true;
        StepsLeft = 0;
    }

    public override int Act(int state)
    {
        if (StepsLeft == 0)
        {
            BeginAttempt();
        }

        return current.Policy[state];
    }

    protected override int Recommend(int state) => cheapest.Policy[state];

    /// <summary>The last plan's values, after one step with the pair's present counts and radius.</summary>
    protected override double PlannedQ(int pair)
    {
        var present = TermsOf(pair);
        return present.Cost + Best(pair, present.Visits, present.Moved, cheapest.Values);
    }

    protected override void Learn(int state, int pair, int next, long visits)
    {
        steps++;
        StepsLeft--;
    }

    private void BeginAttempt()
    {
        if (!isFirstAttempt)
        {
            laterAttempts++;
        }

        UpdateRadii();
        current = isFirstAttempt ? cheapest : fastest;
        var k = isFirstAttempt ? episodes : laterAttempts;
        if (options.Rule == Rule.Paper)
        {
            // Later attempts plan with the cost c_min for the paper's 1, which scales their tolerance 1 / 2t alike.
            current.SolveFromZero(tolerance: Costs.Least / (2 * (steps + 1)));
            StepsLeft = Horizon(1 / Math.Sqrt(k)) + 1;
        }
        else
        {
            current.SolveAgain();
            StepsLeft = Horizon(1 / Math.Sqrt(k));
        }

        isFirstAttempt = false;
    }

    private void UpdateRadii()
    {
        var isLeastCostNew = leastCost != Costs.Least;
        leastCost = Costs.Least;
        for (var pair = 0; pair < terms.Length; pair++)
        {
            if (isLeastCostNew)
            {
                fastest.Forget(pair);
            }

            if (Counts.Visits(pair) != terms[pair].Visits)
            {
                terms[pair] = TermsOf(pair);
                cheapest.Forget(pair);
                fastest.Forget(pair);
            }
        }
    }

    /// <summary>A pair's visits, the counts that its radius may move to the goal, and its optimistic cost.</summary>
    private (long Visits, double Moved, double Cost) TermsOf(int pair)
    {
        var n = Counts.Visits(pair);
        if (n == 0)
        {
            return terms[pair];
        }

        var states = options.Rule == Rule.Paper ? Problem.StateCount : Problem.StateCount + 1;
        var log = Math.Log(2.0 * maxActions * n / options.Delta);
        var radius = options.Width * Math.Sqrt(8.0 * states * log / n);
        return (n, n * radius / 2, Costs.Optimistic(pair, options.Width, log));
    }

    private double Best(int pair, double[] values) => Best(pair, terms[pair].Visits, terms[pair].Moved, values);

    /// <summary>
    /// The least PV in the ball: half the radius moves to the goal, from the worst states first. It leaves that model's
    /// counts in <see cref="weights"/>.
    /// </summary>
    private double Best(int pair, long visits, double moved, double[] values)
    {
        var row = Counts.Outcomes(pair);
        var sum = 0.0;
        for (var k = 0; k < row.Length; k++)
        {
            weights[k] = row[k].Count;
            sum += row[k].Count * values[row[k].Next];
        }

        for (var round = 0; round < row.Length && moved > 0; round++)
        {
            var worst = 0;
            var highest = -1.0;
            for (var k = 0; k < row.Length; k++)
            {
                if (values[row[k].Next] > highest && weights[k] > 0)
                {
                    worst = k;
                    highest = values[row[k].Next];
                }
            }

            var taken = double.MinNative(moved, weights[worst]);
            weights[worst] -= taken;
            moved -= taken;
            sum -= taken * highest;
        }

        return sum > 0 ? sum / visits : 0;
    }

    /// <summary>
    /// The least H above 1 for which H - 1 optimistic steps miss the goal this rarely from any state.
    /// </summary>
    private int Horizon(double chance)
    {
        chain.Clear();
        for (var state = 0; state < Problem.StateCount; state++)
        {
            var pair = Problem.Pair(state, current.Policy[state]);
            var row = Counts.Outcomes(pair);
            Best(pair, current.Values);
            for (var k = 0; k < row.Length; k++)
            {
                chain.Add(row[k].Next, weights[k]);
            }

            chain.EndPair(state, 0, Math.Max(1, terms[pair].Visits));
            missing[state] = 1;
        }

        for (var horizon = 2; ; horizon++)
        {
            var most = 0.0;
            for (var state = 0; state < Problem.StateCount; state++)
            {
                nextMissing[state] = chain.Q(state, missing);
                most = double.MaxNative(most, nextMissing[state]);
            }

            (missing, nextMissing) = (nextMissing, missing);
            if (most <= chance || horizon >= Problem.StepLimit)
            {
                return horizon;
            }
        }
    }
}
