using Arena.Hosting;

namespace Arena.Tournaments.Oracles;

/// <summary>Hashes all of a model that can change a result: everything but its names.</summary>
internal static class ModelHash
{
    public static string Of(SspModel model)
    {
        using var hash = new Fingerprint();
        hash.Add(model.Problem.FirstPair.AsSpan());
        hash.Add(model.FirstOutcome);
        hash.Add(model.Successors);
        hash.Add(model.Probabilities);
        foreach (var (state, probability) in model.Start)
        {
            hash.Add<double>([state, probability]);
        }

        var costs = new double[4096];
        var filled = 0;
        for (var pair = 0; pair < model.Problem.PairCount; pair++)
        {
            for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
            {
                costs[filled++] = model.Cost(pair, k);
                if (filled == costs.Length)
                {
                    hash.Add<double>(costs);
                    filled = 0;
                }
            }
        }

        hash.Add<double>(costs.AsSpan(0, filled));
        return hash.Finish();
    }

    public static string Of(PositiveModel model)
    {
        using var hash = new Fingerprint();
        var problem = model.Problem;
        hash.Add(problem.FirstInput.AsSpan());
        hash.Add(problem.StateCosts.AsSpan());
        hash.Add(problem.InputCosts.AsSpan());
        hash.Add(model.Start.AsSpan());
        foreach (var matrix in new[] { model.A, model.B, problem.Limits })
        {
            for (var row = 0; row < matrix.RowCount; row++)
            {
                hash.Add(matrix.Columns(row));
                hash.Add(matrix.Values(row));
            }
        }

        return hash.Finish();
    }
}
