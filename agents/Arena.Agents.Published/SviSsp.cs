using Arena.Toolkit;

namespace Arena.Agents.Published;

internal sealed class SviOptions() : StageOptions(width: 0.000444, horizon: 35);

/// <summary>
/// Chen, Jafarnia-Jahromi, Jain and Luo (2021), "Implicit Finite-Horizon Approximation and Efficient Optimal
/// Algorithms for Stochastic Shortest Path",
/// https://proceedings.neurips.cc/paper/2021/hash/59b1deff341edb0b76ace57820cef237-Abstract.html.
/// At the end of each of a pair's stages, Q = max(Q, c + PV - b) with
/// b = max(7 sqrt(Var i / n), 49 B i / n) + sqrt(c i / n) and i = ln(2SAn / delta).
/// </summary>
[Agent("svi-ssp", "One step of value iteration at the end of each stage (Chen et al., 2021).")]
internal sealed class SviSsp(TabularProblem problem, SviOptions options) : CountingLearner(problem)
{
    // The factors of the two terms of Bernstein's inequality, as in the formula above.
    private const double DeviationFactor = 7;
    private const double RangeFactor = 49;

    private readonly (long End, double Length)[] stages = [.. Enumerable.Repeat((1L, 1.0), problem.PairCount)];

    public QTable Q { get; } = new(problem);

    public override int Act(int state) => Q.BestAction(state);

    protected override int Recommend(int state) => Act(state);

    protected override double PlannedQ(int pair) => Q[pair];

    protected override void Learn(int state, int pair, int next, long visits)
    {
        if (visits < stages[pair].End)
        {
            return;
        }

        var log = Math.Log(2.0 * Problem.PairCount * visits / options.Delta);
        var (mean, variance) = Counts.Moments(pair, Q.Values, goalVisits: 0);
        var deviationBonus = DeviationFactor * Math.Sqrt(variance * log / visits);
        var rangeBonus = RangeFactor * Bound * log / visits;
        var bonus = Math.Max(deviationBonus, rangeBonus) + Costs.Radius(pair, log);
        var target = Costs[pair] + mean - (options.Width * bonus);
        Q.Set(state, pair, Math.Max(Q[pair], target));
        RaiseBound(Q.Values[state]);

        // A loop's value rises by its cost once a stage, so a free step gets the theory's H, of the order of B / c.
        var horizon = Costs.IsFree(pair) ? Math.Max(options.Horizon, Bound / Costs[pair]) : options.Horizon;
        var length = stages[pair].Length + (Math.Floor(stages[pair].Length) / horizon);
        stages[pair] = (visits + (long)length, length);
    }
}
