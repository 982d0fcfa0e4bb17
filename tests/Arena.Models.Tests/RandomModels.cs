using CsCheck;

namespace Arena.Models.Tests;

/// <summary>Generators of models. A failing case shrinks to fewer states and smaller numbers.</summary>
internal static class RandomModels
{
    private const int GridSteps = 10_000;

    /// <summary>Stable systems with a general E and empty blocks, which meet both assumptions.</summary>
    public static Gen<PositiveModel> Positive { get; } =
        from blocks in Gen.Int[0, 2].Array[1, 4]
        let n = blocks.Length
        let m = blocks.Sum()
        from limits in Matrix(n, n, 0, 2)
        from s in Between(1, 1.5).Array[n]
        from r in Between(0, 0.1).Array[m]
        from a in Matrix(n, n, 0.3, 0.7)
        from b in Matrix(n, m, -0.15, 0.1)
        from start in Between(0.001, 2).Array[n]
        select new PositiveModel(new(limits, blocks, s, r), a, b, start);

    /// <summary>SSPs with loops and traps, in which about this share of the steps is free.</summary>
    public static Gen<SspModel> Ssp(double freeShare, int leastStates, int maxStates) =>
        from n in Gen.Int[leastStates, maxStates]
        from states in Action(n, freeShare).Array[1, 3].Array[n]
        select Build(states);

    /// <summary>Uniform over a fine grid, since CsCheck's own doubles favour round and extreme values.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Int[0, GridSteps].Select(step => low + ((high - low) * step / GridSteps));

    private static Gen<SparseMatrix> Matrix(int rows, int columns, double low, double high) =>
        Between(low / rows, high / rows).Array[columns].Array[rows].Select(entries => SparseMatrix.FromRows(entries));

    private static Gen<TwoOutcomes> Action(int states, double freeShare) =>
        from first in Gen.Int[SspModelBuilder.Goal, states - 1]
        from second in Gen.Int[SspModelBuilder.Goal, states - 1]
        from quarters in Gen.Int[1, 4]
        from draw in Between(0, 1)
        from cost in Between(0.1, 1.1)
        select new TwoOutcomes(first, second, quarters / 4.0, draw < freeShare ? 0 : cost);

    private static SspModel Build(TwoOutcomes[][] states)
    {
        var builder = new SspModelBuilder();
        foreach (var actions in states)
        {
            builder.AddState();
            foreach (var (first, second, split, cost) in actions)
            {
                builder.AddAction().AddOutcome(first, split, cost).AddOutcome(second, 1 - split, cost);
            }
        }

        return builder.Build();
    }

    private sealed record TwoOutcomes(int First, int Second, double Split, double Cost);
}
