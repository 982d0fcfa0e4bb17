namespace Arena.Models.Solving;

/// <summary>A positive system under one gain, as a system with no inputs, which the solver can then evaluate.</summary>
internal static class GainLoop
{
    /// <summary>The model x' = (A + BK)x with the costs s + K'r.</summary>
    /// <param name="model">The plant.</param>
    /// <param name="shares">The gain: the share of its block's limit that each input takes.</param>
    public static PositiveModel Close(PositiveModel model, double[] shares)
    {
        var problem = model.Problem;
        var inputs = model.B.Transpose();
        double[] costs = [.. problem.StateCosts];
        var terms = model.A.Entries.ToList();
        foreach (var (block, state, limit) in problem.Limits.Entries)
        {
            for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
            {
                var amount = shares[input] * limit;
                costs[state] += problem.InputCosts[input] * amount;
                for (var k = 0; amount > 0 && k < inputs.Columns(input).Length; k++)
                {
                    terms.Add((inputs.Columns(input)[k], state, inputs.Values(input)[k] * amount));
                }
            }
        }

        var n = problem.StateCount;
        var sizes = new SparseMatrix(n, n, terms.Select(term => term with { Value = Math.Abs(term.Value) }));
        var entries = new SparseMatrix(n, n, terms).Entries
            .Where(entry => entry.Value > ClosedLoop<Plain>.Cancelled * sizes[entry.Row, entry.Column]);
        return WithoutInputs(new(n, n, entries), costs, model.Start);
    }

    public static PositiveModel WithoutInputs(
        SparseMatrix dynamics, IEnumerable<double> costs, IEnumerable<double> start)
    {
        var n = dynamics.RowCount;
        return new(new(new(n, n, []), new int[n], costs, []), dynamics, new(n, 0, []), start);
    }
}
