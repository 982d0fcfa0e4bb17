namespace Arena.Engine;

/// <summary>Measures how hard a positive system is to learn. docs/reference/report.md defines the measures.</summary>
internal static class PositiveHardness
{
    /// <summary>Growth is measured over this many steps, after as many in which the fast modes die out.</summary>
    private const int GrowthSteps = 50;

    public static IEnumerable<(string Name, double Value)> Of(PositiveOracle oracle)
    {
        var problem = oracle.Model.Problem;
        var gaps = new List<double>();
        var takesNoInput = new List<double>();
        for (var block = 0; block < problem.StateCount; block++)
        {
            var first = problem.StateCount + problem.FirstInput[block];
            var end = problem.StateCount + problem.FirstInput[block + 1];
            var wrong = oracle.Gaps[first..end].Append(oracle.Gaps[block])
                .Where(gap => gap > HardnessMeasures.Tie * oracle.Values[block])
                .ToList();
            if (wrong.Count > 0 && oracle.Values[block] > 0)
            {
                gaps.Add(wrong.Min() / oracle.Values[block]);
                takesNoInput.Add(oracle.Policy[block] == 0 ? 1 : 0);
            }
        }

        return
        [
            (HardnessMeasures.Gap, HardnessMeasures.Median(gaps)),
            ("Open-loop growth", OpenLoopGrowth(oracle.Model.A)),
            (HardnessMeasures.Cheapest, takesNoInput.Sum() / takesNoInput.Count),
        ];
    }

    /// <summary>Estimates the spectral radius of A by the power method.</summary>
    private static double OpenLoopGrowth(SparseMatrix a)
    {
        var state = Enumerable.Repeat(1.0, a.RowCount).ToArray();
        var next = new double[a.RowCount];
        var logGrowth = 0.0;
        for (var step = 0; step < 2 * GrowthSteps; step++)
        {
            var size = 0.0;
            for (var i = 0; i < next.Length; i++)
            {
                next[i] = a.Dot(i, state);
                size += Math.Abs(next[i]);
            }

            if (size == 0)
            {
                return 0;
            }

            logGrowth += step < GrowthSteps ? 0 : Math.Log(size);
            for (var i = 0; i < next.Length; i++)
            {
                state[i] = next[i] / size;
            }
        }

        return Math.Exp(logGrowth / GrowthSteps);
    }
}
