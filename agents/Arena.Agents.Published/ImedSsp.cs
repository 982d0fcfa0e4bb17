namespace Arena.Agents.Published;

internal sealed class ImedOptions : IPluginOptions
{
    [Option("The weight, in visits, of the uniform distribution that each row starts with.", Min = 1e-3, Max = 100)]
    [Tune(0.01, 3, Logarithmic = true)]
    public double Prior { get; init; } = 1;

    [Option("The multiplier on n Kinf in the index. A higher one explores less; 1 is the paper's.", Min = 1e-3)]
    [Tune(0.3, 30, Logarithmic = true)]
    public double Confidence { get; init; } = 1;
}

/// <summary>
/// An adaptation to SSPs of Pesquerel and Maillard (2022), "IMED-RL: Regret optimal learning of ergodic Markov decision
/// processes", https://github.com/StatisticalRL/articles, folder 2022_Neurips_IMEDRL. V is planned with the skeleton:
/// the actions whose n is at least ln^2 of their state's largest (equation 12). It tries each action once, and then
/// plays the least n Kinf + ln n (equation 13), where Kinf says how far the pair's row is from one that would give it
/// the state's least Q.
/// </summary>
[Agent("imed-ssp", "The least empirical divergence, adapted from IMED-RL (Pesquerel and Maillard, 2022).")]
internal sealed class ImedSsp : CountingLearner
{
    /// <summary>A choice stands until its count has grown by one part in this many, which hardly moves ln n.</summary>
    private const int RenewalParts = 32;

    /// <summary>Kinf sees the prior's states in this many bins of value, so its work does not grow with them.</summary>
    private const int PriorBins = 8;

    private readonly ImedOptions options;
    private readonly GradualPlanner planner;
    private readonly Divergence divergence = new();
    private readonly (int Pair, long UntilVisits)[] choices;
    private readonly (long MaxVisits, double MinVisits)[] skeletons;
    private readonly (int States, double Sum)[] bins = new (int, double)[PriorBins];

    public ImedSsp(TabularProblem problem, ImedOptions options)
        : base(problem)
    {
        this.options = options;
        planner = new(problem, Costs, state => BestOfSkeleton(state).Q);
        choices = new (int, long)[problem.StateCount];
        skeletons = new (long, double)[problem.StateCount];
    }

    public double[] Values => planner.Values;

    public override int Act(int state)
    {
        if (Counts.Visits(choices[state].Pair) >= choices[state].UntilVisits)
        {
            planner.Improve(changes: 1);
            planner.Update(state);
            var pair = UntriedPair(state) ?? MinIndexPair(state);
            var visits = Counts.Visits(pair);
            choices[state] = (pair, visits + 1 + (visits / RenewalParts));
        }

        return choices[state].Pair - Problem.FirstPair[state];
    }

    /// <summary>The index n Kinf + ln n of a tried pair, in a state whose least Q is given.</summary>
    public double Index(int pair, double leastQ)
    {
        double n = Counts.Visits(pair);
        var kinf = Q(pair) > leastQ ? Kinf(pair, leastQ) : 0;
        return (options.Confidence * n * kinf) + Math.Log(n);
    }

    protected override int Recommend(int state) => BestOfSkeleton(state).Pair - Problem.FirstPair[state];

    protected override double PlannedQ(int pair) => Q(pair);

    protected override void Learn(int state, int pair, int next, long visits)
    {
        if (visits > skeletons[state].MaxVisits)
        {
            var log = Math.Log(visits);
            skeletons[state] = (visits, log * log);
        }

        if (visits >= choices[state].UntilVisits)
        {
            planner.Update(state);
        }
    }

    /// <summary>
    /// The least Q in the skeleton. The paper's problems are ergodic, so every state is met. Here a state must be
    /// sought out, so an untried action counts as leading to the goal.
    /// </summary>
    private (int Pair, double Q) BestOfSkeleton(int state)
    {
        var best = (Pair: Problem.FirstPair[state], Q: double.PositiveInfinity);
        for (var pair = best.Pair; pair < Problem.FirstPair[state + 1]; pair++)
        {
            var visits = Counts.Visits(pair);
            var q = visits == 0 ? Costs[pair]
                : visits >= skeletons[state].MinVisits ? RepeatedQ(state, pair)
                : double.PositiveInfinity;
            best = q < best.Q ? (pair, q) : best;
        }

        return best;
    }

    /// <summary>
    /// The Q of repeating an action until it leaves the state. It gives the same V, and spares value iteration its slow
    /// climb in a cheap loop.
    /// </summary>
    private double RepeatedQ(int state, int pair)
    {
        var leaving = options.Prior;
        var sum = (Costs[pair] * (Counts.Visits(pair) + options.Prior)) + (options.Prior * planner.MeanValue);
        foreach (var (next, count) in Counts.Outcomes(pair))
        {
            if (next != state)
            {
                leaving += count;
                sum += count * Values[next];
            }
        }

        return sum / leaving;
    }

    private double Q(int pair)
    {
        var sum = options.Prior * planner.MeanValue;
        foreach (var (next, count) in Counts.Outcomes(pair))
        {
            sum += count * Values[next];
        }

        return Costs[pair] + (sum / (Counts.Visits(pair) + options.Prior));
    }

    /// <summary>The cheapest pair that has not been tried, if there is one.</summary>
    private int? UntriedPair(int state)
    {
        int? cheapest = null;
        for (var pair = Problem.FirstPair[state]; pair < Problem.FirstPair[state + 1]; pair++)
        {
            if (Counts.Visits(pair) == 0 && (cheapest is null || Costs[pair] < Costs[cheapest.Value]))
            {
                cheapest = pair;
            }
        }

        return cheapest;
    }

    private int MinIndexPair(int state)
    {
        var first = Problem.FirstPair[state];
        var end = Problem.FirstPair[state + 1];
        var best = first;
        var leastQ = double.PositiveInfinity;
        for (var pair = first; pair < end; pair++)
        {
            var q = Q(pair);
            if (q < leastQ)
            {
                best = pair;
                leastQ = q;
            }
        }

        // An index is at least ln n, so only a pair with fewer visits can beat the greedy one.
        var greedyVisits = Counts.Visits(best);
        var leastIndex = Math.Log(greedyVisits);
        BinValues();
        for (var pair = first; pair < end; pair++)
        {
            var index = Counts.Visits(pair) < greedyVisits ? Index(pair, leastQ) : double.PositiveInfinity;
            if (index < leastIndex)
            {
                best = pair;
                leastIndex = index;
            }
        }

        return best;
    }

    private void BinValues()
    {
        var values = Values.AsSpan(0, Problem.StateCount);
        var highest = Costs.Least;
        foreach (var value in values)
        {
            highest = double.MaxNative(highest, value);
        }

        Array.Clear(bins);
        foreach (var value in values)
        {
            var bin = Math.Min((int)(PriorBins * value / highest), PriorBins - 1);
            bins[bin].States++;
            bins[bin].Sum += value;
        }
    }

    /// <summary>
    /// A known cost is taken off the threshold. A hidden one is in doubt too, so it joins V(s') as a cost that is
    /// either 0 or one other amount, with the mean and the variance seen.
    /// </summary>
    private double Kinf(int pair, double leastQ)
    {
        divergence.Clear();
        var mean = Costs[pair];
        if (!Problem.Costs.IsEmpty)
        {
            AddRow(pair, cost: 0, probability: 1);
            return divergence.To(leastQ - mean);
        }

        var amount = mean + (Costs.Variance(pair) / mean);
        AddRow(pair, amount, probability: mean / amount);
        if (amount > mean)
        {
            AddRow(pair, cost: 0, probability: 1 - (mean / amount));
        }

        return divergence.To(leastQ);
    }

    /// <summary>Adds the points cost + V(s') of a pair's row, which share a probability.</summary>
    private void AddRow(int pair, double cost, double probability)
    {
        var perVisit = probability / (Counts.Visits(pair) + options.Prior);
        foreach (var (next, count) in Counts.Outcomes(pair))
        {
            divergence.Add(cost + Values[next], count * perVisit);
        }

        var perState = options.Prior * perVisit / Values.Length;
        divergence.Add(cost + Values[Problem.Goal], perState);
        foreach (var (states, sum) in bins)
        {
            if (states > 0)
            {
                divergence.Add(cost + (sum / states), states * perState);
            }
        }
    }
}
