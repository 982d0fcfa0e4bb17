namespace Arena.Agents.Published;

internal sealed class OpsrlOptions : IPluginOptions
{
    [Option("J: the rows drawn for each pair, of which the best counts.", Min = 1, Max = 256)]
    [Tune(1, 16, Logarithmic = true)]
    public int Samples { get; init; } = 8;

    [Option("The weight, in visits, of each row's imagined step to the goal.", Min = 1e-3, Max = 100)]
    [Tune(0.005, 2, Logarithmic = true)]
    public double Prior { get; init; } = 1;

    [Option(
        "A pair's rows stand until its count or the number of episodes has grown by this share. "
            + "At 0 they are drawn at every episode, as in the paper, which is much slower.",
        Min = 0,
        Max = 1
    )]
    public double Patience { get; init; } = 0.0625;
}

/// <summary>
/// An adaptation to SSPs of Tiapkin and others (2022), "Optimistic Posterior Sampling for Reinforcement Learning with
/// Few Samples and Tight Guarantees", Algorithm 1, https://misovalko.github.io/publications/tiapkin2022optimistic.pdf.
/// It draws J rows P_j for each pair from the Dirichlet distribution of its counts and one imagined visit to the goal,
/// and is greedy for Q = c + min_j P_j V. The goal takes the place of the paper's imagined best state.
/// </summary>
[Agent("opsrl-ssp", "The best of several posterior samples, adapted from OPSRL (Tiapkin et al., 2022).")]
internal sealed class OpsrlSsp : CountingLearner
{
    /// <summary>A gamma draw of a small shape can round to 0, and a row must have some way to the goal.</summary>
    private const double MinGoalWeight = 1e-6;

    private readonly OpsrlOptions options;
    private readonly GammaSampler gamma;
    private readonly GradualPlanner planner;
    private readonly int[] policy;
    private readonly long[] renewalVisits;

    /// <summary>For each pair, J rows one after another: a factor on the cost, and a weight for each outcome.</summary>
    private readonly double[][] draws;

    private long renewalEpisode;

    public OpsrlSsp(TabularProblem problem, OpsrlOptions options, RandomSource random)
        : base(problem)
    {
        this.options = options;
        gamma = new(random);
        planner = new(problem, Costs, Backup);
        policy = new int[problem.StateCount];
        renewalVisits = new long[problem.PairCount];
        draws = new double[problem.PairCount][];
        Array.Fill(draws, []);
    }

    public double[] Values => planner.Values;

    public override void BeginEpisode(int episode)
    {
        if (episode < renewalEpisode)
        {
            return;
        }

        renewalEpisode = Renewal(episode);
        var changes = 0;
        for (var state = 0; state < Problem.StateCount; state++)
        {
            for (var pair = Problem.FirstPair[state]; pair < Problem.FirstPair[state + 1]; pair++)
            {
                if (Counts.Visits(pair) > 0)
                {
                    DrawRows(state, pair);
                    changes++;
                }
            }
        }

        planner.Improve(changes);
    }

    public override int Act(int state)
    {
        planner.Update(state);
        return policy[state];
    }

    protected override int Recommend(int state) => Greedy(state).Action;

    /// <summary>
    /// Its rows are those of repeating an action until it leaves the state, which gives no Q of one step.
    /// </summary>
    protected override double PlannedQ(int pair) => double.NaN;

    protected override void Learn(int state, int pair, int next, long visits)
    {
        if (visits >= renewalVisits[pair])
        {
            DrawRows(state, pair);
            planner.Update(state);
            planner.Improve(changes: 1);
        }
    }

    /// <summary>The count at which rows that are drawn at this count are drawn again.</summary>
    private long Renewal(long count) => count + 1 + (long)(options.Patience * count);

    private void DrawRows(int state, int pair)
    {
        var length = 1 + Counts.Outcomes(pair).Length;
        if (draws[pair].Length != options.Samples * length)
        {
            draws[pair] = new double[options.Samples * length];
        }

        for (var sample = 0; sample < options.Samples; sample++)
        {
            DrawRow(state, pair, draws[pair].AsSpan(sample * length, length));
        }

        renewalVisits[pair] = Renewal(Counts.Visits(pair));
    }

    /// <summary>
    /// Draws a row, and stores it as that of repeating the action until it leaves the state. That has the same V and
    /// the same best action, and spares value iteration its slow climb in a cheap loop.
    /// </summary>
    private void DrawRow(int state, int pair, Span<double> row)
    {
        var outcomes = Counts.Outcomes(pair);
        var imagined = Math.Max(gamma.Draw(options.Prior), MinGoalWeight);
        var seen = 0.0;
        var leaving = imagined;
        for (var k = 0; k < outcomes.Length; k++)
        {
            var weight = gamma.Draw(outcomes[k].Count);
            seen += weight;
            row[1 + k] = outcomes[k].Next == state ? 0 : weight;
            leaving += row[1 + k];
        }

        // A hidden cost is in doubt too, so the imagined visit is free.
        row[0] = Problem.Costs.IsEmpty ? seen * DrawCostFactor(pair) : seen + imagined;
        foreach (ref var entry in row)
        {
            entry /= leaving;
        }
    }

    /// <summary>A gamma draw with the mean 1, and the relative standard error of the pair's mean cost.</summary>
    private double DrawCostFactor(int pair)
    {
        var variance = Costs.Variance(pair);
        if (variance <= 0 || Costs.IsFree(pair))
        {
            return 1;
        }

        var shape = Counts.Visits(pair) * Costs[pair] * Costs[pair] / variance;
        return gamma.Draw(shape) / shape;
    }

    /// <summary>Sets a state's greedy action, and returns its Q.</summary>
    private double Backup(int state)
    {
        (policy[state], var least) = Greedy(state);
        return least;
    }

    /// <summary>Of equal actions it takes the least tried.</summary>
    private (int Action, double Q) Greedy(int state)
    {
        var first = Problem.FirstPair[state];
        var best = first;
        var least = double.PositiveInfinity;
        for (var pair = first; pair < Problem.FirstPair[state + 1]; pair++)
        {
            var q = Q(pair);
            if (q < least || (q == least && Counts.Visits(pair) < Counts.Visits(best)))
            {
                best = pair;
                least = q;
            }
        }

        return (best - first, least);
    }

    private double Q(int pair)
    {
        var rows = draws[pair];
        var cost = Costs[pair];
        if (rows.Length == 0)
        {
            return cost;
        }

        // Outcomes keep their order, so the rows cover those that had been seen when they were drawn.
        var length = rows.Length / options.Samples;
        var outcomes = Counts.Outcomes(pair)[..(length - 1)];
        var values = planner.Values;
        var least = double.PositiveInfinity;
        for (var start = 0; start < rows.Length; start += length)
        {
            var q = rows[start] * cost;
            for (var k = 0; k < outcomes.Length; k++)
            {
                q += rows[start + 1 + k] * values[outcomes[k].Next];
            }

            least = double.MinNative(least, q);
        }

        return least;
    }
}
