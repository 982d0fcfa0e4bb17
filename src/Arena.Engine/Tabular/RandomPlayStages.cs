using Arena.Models.Solving;

namespace Arena.Engine;

/// <summary>
/// The expected regret W(h) of random play in an SSP for h near twice the step limit, at a price that does not grow
/// with h. It uses the method of stages. A stage lasts a geometric number of steps, of mean m, so the regret R(k) of k
/// stages solves a linear system: R(k + 1) = g + P R(k + 1) + (R(k) - R(k + 1)) / m. Here g is a random step's regret,
/// P holds its transitions, and R(0) is the forfeit.
/// </summary>
/// <remarks>
/// R(k) is W averaged over a horizon of mean km and of variance about km². A parabola through three rows takes that
/// variance out again. The next two terms of that expansion estimate the error, which is large where random play
/// arrives at a nearly fixed time.
/// </remarks>
/// <param name="rows">R(0), R(1) and so on.</param>
/// <param name="stageLength">m.</param>
internal sealed class RandomPlayStages(List<double[]> rows, double stageLength)
{
    /// <summary>Where the time to arrive is exponential, this many give W to 0.3%. Each costs a solve.</summary>
    private const int StagesPerLimit = 4;

    /// <summary>The relative error of a solve, which the estimate of the error multiplies by 150.</summary>
    private const double Accuracy = 1e-5;

    /// <summary>The estimated error may be this share of the result, which a walk would miss by far more.</summary>
    private const double MaxShareOfResult = 0.01;

    /// <summary>A result near 0 may be off by this share of the forfeit.</summary>
    private const double MaxShareOfForfeit = 0.002;

    /// <summary>Null if the solver fails.</summary>
    public static RandomPlayStages? Solve(SspModel model, double[] gaps, int stepLimit, double forfeit)
    {
        var stageLength = (double)stepLimit / StagesPerLimit;
        var chain = ChainOf(model, gaps, stageLength);
        var solver = new RefiningSolver(chain, [.. Enumerable.Repeat(1.0, chain.Size)], isTrial: false);
        DoubleDouble[]? row = [.. Enumerable.Repeat(forfeit, chain.Size)];
        List<double[]> rows = [];
        while (row is not null)
        {
            rows.Add(Array.ConvertAll(row, value => value.Rounded));
            if (rows.Count == (2 * StagesPerLimit) + 2)
            {
                return new(rows, stageLength);
            }

            DoubleDouble[] costs = [.. chain.Costs.Zip(rows[^1], (gap, before) => gap + (before / stageLength))];
            row = solver.Solve(costs, guess: row, Accuracy / stageLength);
        }

        return null;
    }

    /// <summary>W(steps, state), for 1.5 to 2 times the step limit; null if the rows do not determine it.</summary>
    public double? RegretFrom(int state, long steps)
    {
        var stage = (int)Math.Round(steps / stageLength);
        var offset = (steps / stageLength) - stage;
        double Difference(int order, int last) =>
            order == 0 ? rows[last][state] : Difference(order - 1, last) - Difference(order - 1, last - 1);

        var slope = (rows[stage + 1][state] - rows[stage - 1][state]) / 2;
        var curvature = Difference(order: 2, stage + 1);
        var regret = rows[stage][state] + (offset * slope) + (((offset * offset) - stage) * curvature / 2);
        var error = Math.Abs(stage * Difference(order: 3, stage + 1) / 3)
            + Math.Abs(stage * stage * Difference(order: 4, stage + 1) / 8);
        var forfeit = rows[0][state];
        return error <= Math.Max(MaxShareOfResult * regret, MaxShareOfForfeit * forfeit) ? Math.Max(0, regret) : null;
    }

    /// <summary>Random play as a chain whose costs are g, and that also exits when the stage ends.</summary>
    private static Chain<DoubleDouble> ChainOf(SspModel model, double[] gaps, double stageLength)
    {
        var problem = model.Problem;
        var chain = new Chain<DoubleDouble>(problem.StateCount, isStochastic: true) { IsDiscounted = true };
        var chances = new SortedDictionary<int, double>();
        for (var state = 0; state < problem.StateCount; state++)
        {
            var (first, end) = (problem.FirstPair[state], problem.FirstPair[state + 1]);
            chances.Clear();
            for (var k = model.FirstOutcome[first]; k < model.FirstOutcome[end]; k++)
            {
                var next = model.Successors[k];
                chances[next] = chances.GetValueOrDefault(next) + (model.Probabilities[k] / (end - first));
            }

            chances.Remove(state);
            chances.Remove(problem.Goal, out var arrival);
            foreach (var (next, chance) in chances)
            {
                chain.Add(next, chance);
            }

            // Only a trap that no agent can reach has a gap that is not finite.
            var gap = gaps[first..end].Average();
            chain.EndRow(double.IsFinite(gap) ? gap : 0, arrival + (1 / stageLength));
        }

        return chain;
    }
}
