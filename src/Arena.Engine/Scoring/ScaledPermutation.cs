namespace Arena.Engine;

/// <summary>
/// How one run shows its problem to the agent: in another order and another unit of cost. The environment and the
/// referee never see it. Each state has a group of choices: its actions, or the inputs of its block.
/// </summary>
internal sealed class ScaledPermutation
{
    /// <summary>The unit lies between 2 to the minus this and 2 to this, a range of four decades.</summary>
    private const int UnitOctaves = 7;

    private ScaledPermutation(ReadOnlySpan<int> firstChoice, Variation variation, bool hasOneOrder, RandomSource random)
    {
        // Drawn first and always, so that a run has the same unit whether or not the order varies.
        var unit = Math.ScaleB(1 + random.NextDouble(), random.Next(-UnitOctaves, UnitOctaves));
        Unit = variation.HasFlag(Variation.Unit) ? unit : 1;

        var shuffles = variation.HasFlag(Variation.Order);
        TrueState = [.. Enumerable.Range(0, firstChoice.Length - 1)];
        if (shuffles)
        {
            Shuffle(TrueState, random);
        }

        TrueChoice = new int[firstChoice[^1]];
        GroupSizes = new int[TrueState.Length];
        var common = shuffles && hasOneOrder ? CommonOrder(firstChoice, random) : null;
        var filled = 0;
        foreach (var (shown, state) in TrueState.Index())
        {
            GroupSizes[shown] = firstChoice[state + 1] - firstChoice[state];
            var group = TrueChoice.AsSpan(filled, GroupSizes[shown]);
            for (var k = 0; k < group.Length; k++)
            {
                group[k] = firstChoice[state] + (k < common?.Length ? common[k] : k);
            }

            if (shuffles && common is null)
            {
                Shuffle(group, random);
            }

            filled += group.Length;
        }

        ShownState = Inverse(TrueState);
        ShownChoice = Inverse(TrueChoice);
    }

    /// <summary>What the agent sees for a cost of 1.</summary>
    public double Unit { get; }

    /// <summary>The environment's state, by the state that the agent sees.</summary>
    public int[] TrueState { get; }

    public int[] ShownState { get; }

    /// <summary>The environment's pair or input, by the one that the agent sees.</summary>
    public int[] TrueChoice { get; }

    public int[] ShownChoice { get; }

    /// <summary>The number of choices of each state that the agent sees.</summary>
    public int[] GroupSizes { get; }

    /// <summary>Null if the run varies neither the order nor the unit.</summary>
    /// <param name="firstChoice">The index of each state's first choice, and last the number of choices.</param>
    /// <param name="context">The run.</param>
    public static ScaledPermutation? Draw(ReadOnlySpan<int> firstChoice, RunContext context) =>
        (context.Variation & (Variation.Order | Variation.Unit)) == Variation.None
            ? null
            : new(firstChoice, context.Variation, context.ShowsFeatures, context.Streams.ForPermutation());

    /// <summary>An order of the choices that every state has. Any further ones stay in their places.</summary>
    private static int[] CommonOrder(ReadOnlySpan<int> firstChoice, RandomSource random)
    {
        var count = int.MaxValue;
        for (var state = 0; state + 1 < firstChoice.Length; state++)
        {
            count = Math.Min(count, firstChoice[state + 1] - firstChoice[state]);
        }

        int[] order = [.. Enumerable.Range(0, count)];
        Shuffle(order, random);
        return order;
    }

    /// <summary>Fisher and Yates. The runtime's own shuffle may change between its versions.</summary>
    private static void Shuffle(Span<int> items, RandomSource random)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = random.Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    private static int[] Inverse(int[] permutation)
    {
        var inverse = new int[permutation.Length];
        for (var k = 0; k < permutation.Length; k++)
        {
            inverse[permutation[k]] = k;
        }

        return inverse;
    }
}
