using CsCheck;

namespace Arena.Models.Tests;

/// <summary>Small models drawn to be hard for a solver.</summary>
internal static class HardModels
{
    /// <summary>Probabilities down to 1e-12, free steps and loops, traps, and costs over 12 decades.</summary>
    public static Gen<SspModel> Ssp { get; } =
        from n in Gen.Int[1, 5]
        from states in Gen.Select(Cost(), Gen.Select(Gen.Int[SspModelBuilder.Goal, n - 1], Weight()).Array[1, 3])
            .Array[1, 3].Array[n]
        select Build(states);

    /// <summary>
    /// Columns whose sums are 1, or within 1e-12 to 0.1 of 1 on either side, inputs that cancel entries or
    /// are dear by many orders, free states, and limits that couple the states.
    /// </summary>
    public static Gen<PositiveModel> Positive { get; } =
        from n in Gen.Int[1, 4]
        from blocks in Gen.Int[0, 2].Array[n]
        from columns in Gen.OneOf(Column(n), Column(n), LosslessColumn(n)).Array[n]
        from isCoupled in Gen.Int[0, 3].Select(draw => draw == 0)
        from inputs in Gen.Select(Among(0, 0, -1, -1, -0.5, -1e-9, 0.25).Array[n], Gen.Int[-3, n - 1])
            .Array[blocks.Sum()]
        from s in Cost().Array[n]
        from r in Gen.Select(Cost(), Among(1, 1e6), (cost, factor) => cost * factor).Array[blocks.Sum()]
        select Build(blocks, columns, isCoupled, inputs, s, r);

    private static Gen<double> Among(params double[] values) => Gen.Int[0, values.Length - 1].Select(k => values[k]);

    private static Gen<double> Decades(int least, int most) =>
        Gen.Select(RandomModels.Between(1, 9), Gen.Int[least, most], (digits, power) => digits * Math.Pow(10, power));

    private static Gen<double> Cost() => Gen.OneOf(Gen.Const(0.0), Gen.Const(1.0), Decades(-6, 6));

    private static Gen<double> Weight() => Gen.OneOf(Decades(0, 0), Decades(-12, -1));

    private static Gen<double[]> Column(int n) =>
        from weights in Gen.OneOf(Gen.Const(0.0), Weight(), Weight()).Array[n]
        from sum in Gen.OneOf(
            Decades(-12, -2).Select(loss => 1 - loss), Decades(-12, -1).Select(gain => 1 + gain), Gen.Const(0.5))
        select weights.Select(weight => weight == 0 ? 0 : weight / weights.Sum() * sum).ToArray();

    /// <summary>Its sum is exactly 1.</summary>
    private static Gen<double[]> LosslessColumn(int n) => Gen.Int[0, n - 1].Array[4]
        .Select(rows => Enumerable.Range(0, n).Select(row => rows.Count(other => other == row) / 4.0).ToArray());

    private static SspModel Build((double Cost, (int Next, double Weight)[] Outcomes)[][] states)
    {
        var builder = new SspModelBuilder();
        foreach (var actions in states)
        {
            builder.AddState();
            foreach (var (cost, outcomes) in actions)
            {
                builder.AddAction();
                Array.ForEach(
                    outcomes, one => builder.AddOutcome(one.Next, one.Weight / outcomes.Sum(o => o.Weight), cost));
            }
        }

        return builder.Build();
    }

    /// <summary>
    /// An input changes each entry of its state's column by a share of it, and may add a flow of its own.
    /// </summary>
    private static PositiveModel Build(
        int[] blocks, double[][] columns, bool isCoupled, (double[] Shares, int Added)[] inputs, double[] s, double[] r)
    {
        var n = blocks.Length;
        int[] owners = [.. blocks.SelectMany((count, block) => Enumerable.Repeat(block, count))];
        var limits = new SparseMatrix(n, n, Enumerable.Range(0, n).SelectMany(block =>
            isCoupled ? new[] { (block, block, 0.5), (block, (block + 1) % n, 0.5) } : [(block, block, 1.0)]));
        double Most(int block, int row) =>
            Math.Min(columns[block][row], columns[isCoupled ? (block + 1) % n : block][row]);
        var b = inputs.SelectMany((input, j) => input.Shares.Select((share, row) =>
            (row, j, row == input.Added ? 0.5 : share * Most(owners[j], row))));
        var a = columns.SelectMany((column, state) => column.Select((value, row) => (row, state, value)));
        return new(new(limits, blocks, s, r), new(n, n, a), new(n, r.Length, b), s.Select(_ => 1.0));
    }
}
