namespace Arena.Agents.Scout;

/// <summary>Where an outcome leads. Each kind has a prior of its own.</summary>
internal enum OutcomeKind
{
    Goal,
    Stay,

    /// <summary>Another state, of lower value than the pair's own.</summary>
    Advance,

    /// <summary>Any other state.</summary>
    Setback,
}

/// <summary>
/// What the pairs of this problem are like: how many outcomes of each kind and probability a pair has on average. It
/// is the outcomes that were found, over the pairs in which they would have been found.
/// </summary>
/// <param name="learns">False to keep the vague prior, for an ablation.</param>
internal sealed class OutcomePrior(bool learns)
{
    /// <summary>The vague prior weighs as much as this many pairs, so that two alike do not make a rule.</summary>
    private const double VaguePairs = 4;

    private static readonly int Kinds = Enum.GetValues<OutcomeKind>().Length;

    private readonly double[][] found =
    [
        .. Enumerable.Range(0, Kinds)
            .Select(_ => Array.ConvertAll(ProbabilityGrid.Vague, vague => VaguePairs * vague / Kinds)),
    ];

    private readonly double[] searched = [.. Enumerable.Repeat(VaguePairs, ProbabilityGrid.Count)];

    /// <summary>The expected number of a pair's outcomes at a point of the grid, going by the other pairs.</summary>
    /// <param name="kind">Their kind.</param>
    /// <param name="point">Their probability.</param>
    /// <param name="missed">The chance that the pair's visits would have missed such an outcome.</param>
    public double Rate(OutcomeKind kind, int point, double missed) =>
        found[(int)kind][point] / (learns ? searched[point] - (1 - missed) : VaguePairs);

    /// <summary>Counts an outcome, spread over points from the first on; with the sign -1, takes it back.</summary>
    public void AddFound(OutcomeKind kind, int first, ReadOnlySpan<double> shares, int sign)
    {
        var counts = found[(int)kind].AsSpan(first);
        for (var k = 0; learns && k < shares.Length; k++)
        {
            counts[k] += sign * shares[k];
        }
    }

    /// <summary>Notes by how much more likely a pair's visits have become to find an outcome at this point.</summary>
    public void AddSearched(int point, double chance) => searched[point] += chance;
}
