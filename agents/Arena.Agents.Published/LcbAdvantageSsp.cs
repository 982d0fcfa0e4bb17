using Arena.Toolkit;

namespace Arena.Agents.Published;

internal sealed class LcbOptions() : StageOptions(width: 3.85e-5, horizon: 1)
{
    [Option("theta: a state's reference value is renewed at each power of two of its visits, up to this.", Min = 1)]
    [Tune(16, 65536, Logarithmic = true)]
    public int ReferenceVisits { get; init; } = 3444;
}

/// <summary>
/// The model-free learner of Chen, Jafarnia-Jahromi, Jain and Luo (2021), "Implicit Finite-Horizon Approximation and
/// Efficient Optimal Algorithms for Stochastic Shortest Path",
/// https://proceedings.neurips.cc/paper/2021/hash/59b1deff341edb0b76ace57820cef237-Abstract.html.
/// At the end of a stage of m visits, out of n in all,
/// Q = max(Q, c + mean_m V - b', c + mean_n Vref + mean_m (V - Vref) - b), where
/// b' = 2B sqrt(i / m) + sqrt(c i / n) + i / n and
/// b = sqrt(Var_n(Vref) i / n) + sqrt(Var_m(V - Vref) i / m) + (4B / n + 3B / m) i + sqrt(c i / n).
/// </summary>
[Agent("lcb-advantage-ssp", "Model-free, with a reference value that reduces variance (Chen et al., 2021).")]
internal sealed class LcbAdvantageSsp(TabularProblem problem, LcbOptions options) : CountingLearner(problem)
{
    private readonly double[] reference = new double[problem.StateCount + 1];
    private readonly long[] stateVisits = new long[problem.StateCount];
    private readonly Sums[] sums = [.. Enumerable.Repeat(new Sums { Length = options.Horizon }, problem.PairCount)];

    public QTable Q { get; } = new(problem);

    public override int Act(int state) => Q.BestAction(state);

    protected override int Recommend(int state) => Act(state);

    protected override double PlannedQ(int pair) => Q[pair];

    protected override void Learn(int state, int pair, int next, long visits)
    {
        ref var sum = ref sums[pair];
        sum.Reference.Add(reference[next]);
        sum.Advantage.Add(Q.Values[next] - reference[next]);
        sum.Value.Add(Q.Values[next]);
        if (sum.Value.Count == sum.Length)
        {
            Q.Set(state, pair, Math.Max(Q[pair], Target(pair, sum, visits)));
            RaiseBound(Q.Values[state]);

            // A loop's value rises by its cost once a stage, so the stages of a sure, free step do not grow.
            var growth = Costs.IsFree(pair) && Counts.Outcomes(pair).Length == 1 ? 0 : sum.Length / options.Horizon;
            sum = new() { Reference = sum.Reference, Length = sum.Length + growth };
        }

        stateVisits[state]++;
        if (long.IsPow2(stateVisits[state]) && stateVisits[state] <= options.ReferenceVisits)
        {
            reference[state] = Q.Values[state];
        }
    }

    /// <summary>The higher of the two lower bounds on a pair's Q, after n visits.</summary>
    private double Target(int pair, in Sums sum, double n)
    {
        double m = sum.Length;
        var log = Math.Log(2 * n * Problem.PairCount / options.Delta);

        var plainBonus = (2 * Bound * Math.Sqrt(log / m)) + (Costs.Unit * log / n);
        var plainBound = sum.Value.Mean - (options.Width * plainBonus);

        var deviations = Math.Sqrt(sum.Reference.Variance * log / n) + Math.Sqrt(sum.Advantage.Variance * log / m);
        var referenceBonus = deviations + (((4 / n) + (3 / m)) * Bound * log);
        var referenceBound = sum.Reference.Mean + sum.Advantage.Mean - (options.Width * referenceBonus);

        var cost = Costs[pair] - (options.Width * Costs.Radius(pair, log));
        return cost + Math.Max(plainBound, referenceBound);
    }

    /// <summary>The reference's sums run over all visits, and the others over this stage.</summary>
    private struct Sums
    {
        public Tally Reference;
        public Tally Advantage;
        public Tally Value;
        public long Length;
    }

    private struct Tally
    {
        private double sum;
        private double squares;

        public long Count { get; private set; }

        public readonly double Mean => sum / Count;

        public readonly double Variance => Math.Max(0, (squares / Count) - (Mean * Mean));

        public void Add(double value)
        {
            sum += value;
            squares += value * value;
            Count++;
        }
    }
}
