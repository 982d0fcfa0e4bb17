namespace Arena.Models.Tests;

/// <summary>Finds optimal values by evaluating every policy exactly. Null stands for infinity.</summary>
internal static class BruteForce
{
    public static Fraction?[] Values(SspModel model)
    {
        var n = model.Problem.StateCount;
        return Least(Enumerable.Range(0, n).Select(model.Problem.ActionCount), policy => ValuesOf(model, policy));
    }

    /// <summary>Only a policy that surely arrives counts: one whose number of steps is finite.</summary>
    public static Fraction?[] ValuesOf(SspModel model, IReadOnlyList<int> policy)
    {
        int[] pairs = [.. policy.Select((action, state) => model.Problem.Pair(state, action))];
        Fraction[][] matrix = [.. pairs.Select(pair => Row(model, pair))];
        var steps = Evaluate(matrix, [.. pairs.Select(_ => (Fraction)1)]);
        var values = Evaluate(matrix, [.. pairs.Select(pair => (Fraction)model.Problem.Costs[pair])]);
        return [.. values.Select((value, state) => steps[state] is null ? null : value)];
    }

    /// <summary>A pair's probability of each state, over the exact sum of its probabilities.</summary>
    public static Fraction[] Row(SspModel model, int pair)
    {
        var row = Enumerable.Repeat((Fraction)0, model.Problem.StateCount + 1).ToArray();
        for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
        {
            row[model.Successors[k]] += model.Probabilities[k];
        }

        var total = row.Aggregate((a, b) => a + b);
        return [.. row[..^1].Select(probability => probability / total)];
    }

    public static Fraction?[] Values(PositiveModel model)
    {
        var first = model.Problem.FirstInput;
        return Least(first.Zip(first.Skip(1), (start, end) => end - start + 1), gain => ValuesOf(model, gain));
    }

    public static Fraction?[] ValuesOf(PositiveModel model, IReadOnlyList<int> gain)
    {
        var problem = model.Problem;
        var states = Enumerable.Range(0, problem.StateCount);
        Fraction Plus(Fraction start, int state, Func<int, double> ofInput) => states.Where(block => gain[block] > 0)
            .Aggregate(start, (sum, block) =>
                sum + ((Fraction)problem.Limits[block, state] * ofInput(problem.FirstInput[block] + gain[block] - 1)));
        return Evaluate(
            [.. states.Select(i => states.Select(j => Plus(model.A[j, i], i, input => model.B[j, input])).ToArray())],
            [.. states.Select(i => Plus(problem.StateCosts[i], i, input => problem.InputCosts[input]))]);
    }

    private static Fraction?[] Least(IEnumerable<int> counts, Func<int[], Fraction?[]> evaluate)
    {
        IEnumerable<int[]> none = [[]];
        var policies = counts.Aggregate(none, (all, count) =>
            from policy in all from choice in Enumerable.Range(0, count) select (int[])[.. policy, choice]);
        return policies.Select(evaluate).Aggregate((a, b) => [.. a.Zip(b, (x, y) => new[] { x, y }.Min())]);
    }

    /// <summary>The sum of M^k c, by eliminating one state after another as in Kleene's algorithm.</summary>
    private static Fraction?[] Evaluate(Fraction[][] matrix, Fraction[] costs)
    {
        static Fraction? Times(Fraction? a, Fraction? b) =>
            a?.Above.IsZero == true || b?.Above.IsZero == true ? (Fraction)0 : a is null || b is null ? null : a * b;
        var n = costs.Length;
        Fraction?[][] rows = [.. matrix.Select((row, i) => (Fraction?[])[.. row, costs[i]])];
        for (var k = 0; k < n; k++)
        {
            var repeats = rows[k][k] is { } stay && stay.CompareTo(1) < 0 ? 1 / (1 - stay) : null;
            rows[k] = [.. rows[k].Select((entry, j) => j == k ? (Fraction)0 : Times(repeats, entry))];
            foreach (var row in rows.Where(row => row != rows[k]))
            {
                var weight = row[k];
                row[k] = 0;
                for (var j = 0; j <= n; j++)
                {
                    row[j] = row[j] is { } own && Times(weight, rows[k][j]) is { } added ? own + added : null;
                }
            }
        }

        return [.. rows.Select(row => row[n])];
    }
}
