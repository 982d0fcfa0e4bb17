using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>Turns a uniform draw into an outcome of a pair, without a branch that depends on the draw.</summary>
internal sealed class OutcomeSampler(SspModel model)
{
    /// <summary>The outcomes in a row of the table. Four cover a move on a grid.</summary>
    private const int RowLength = 4;

    /// <summary>Beyond this many pairs, a table would take more memory than its speed is worth.</summary>
    private const int MaxTabulated = 100_000;

    private readonly Row[] table = Tabulate(model);

    public SspModel Model => model;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Next, double Cost) Sample(int pair, double draw)
    {
        if ((uint)pair >= (uint)table.Length)
        {
            return Search(pair, draw);
        }

        ref var row = ref table[pair];
        var passed =
            (draw >= row[1].Before ? 1 : 0) + (draw >= row[2].Before ? 1 : 0) + (draw >= row[3].Before ? 1 : 0);

        // The mask changes no value, but spares a check of the bounds.
        ref var outcome = ref row[passed & (RowLength - 1)];
        return (outcome.Next, outcome.Cost);
    }

    /// <summary>Empty unless every pair has few outcomes.</summary>
    private static Row[] Tabulate(SspModel model)
    {
        var rows = new Row[model.Problem.PairCount <= MaxTabulated ? model.Problem.PairCount : 0];
        for (var pair = 0; pair < rows.Length; pair++)
        {
            var first = model.FirstOutcome[pair];
            var end = model.FirstOutcome[pair + 1];
            if (end - first > RowLength)
            {
                return [];
            }

            ((Span<Outcome>)rows[pair]).Fill(new(double.PositiveInfinity, 0, 0));
            var before = 0.0;
            for (var k = first; k < end; k++)
            {
                rows[pair][k - first] = new(before, model.Successors[k], model.Cost(pair, k));
                before += model.Probabilities[k];
            }
        }

        return rows;
    }

    private (int Next, double Cost) Search(int pair, double draw)
    {
        var outcome = model.FirstOutcome[pair];
        var before = 0.0;
        foreach (var probability in model.Probabilities[outcome..(model.FirstOutcome[pair + 1] - 1)])
        {
            before += probability;
            outcome += draw >= before ? 1 : 0;
        }

        return (model.Successors[outcome], model.Cost(pair, outcome));
    }

    /// <summary>An outcome, with the probability of those before it.</summary>
    private readonly record struct Outcome(double Before, int Next, double Cost);

    [InlineArray(RowLength)]
    private struct Row
    {
        private Outcome first;
    }
}
