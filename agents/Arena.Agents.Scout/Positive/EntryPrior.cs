namespace Arena.Agents.Scout;

/// <summary>
/// What positive systems have in common. Most entries of [A B] are 0, and the rest are shares of a flow. No entry of A
/// is negative, and an input can take from a state only what the states that limit it would have brought there.
/// </summary>
internal sealed class EntryPrior
{
    /// <summary>The standard deviation of an entry that is not 0, which is typically a share of a flow.</summary>
    private const double EntrySize = 0.3;

    /// <summary>The standard deviation of the mean disturbance, in units of the first state: it is small.</summary>
    private const double ConstantSize = 0.03;

    /// <summary>In a continuing run, the constant is an inflow that keeps up the whole state.</summary>
    private const double InflowSize = 1;

    /// <summary>About one of a block's three or so choices changes a flow that the block's states cause.</summary>
    private const double RelatedChance = 0.3;

    private readonly int[][] related;

    public EntryPrior(PositiveProblem problem, Layout layout, bool isSparse)
    {
        IsSparse = isSparse;
        var blocksOfState = problem.Limits.Transpose();
        related = new int[problem.StateCount][];
        for (var state = 0; state < related.Length; state++)
        {
            related[state] = [.. blocksOfState.Columns(state).ToArray().SelectMany(layout.Entries)];
        }

        MaxRelated = related.Max(choices => choices.Length);
        Precisions = new double[layout.EntryCount];
        Array.Fill(Precisions, 1 / (EntrySize * EntrySize));
        var constant = problem.IsContinuing ? InflowSize : ConstantSize;
        Precisions[layout.EntryCount - 1] = 1 / (constant * constant);
        for (var block = 0; block < problem.StateCount; block++)
        {
            // It is B times E that is a share of a flow.
            var scale = Vectors.Max(problem.Limits.Values(block));
            var precision = Math.Pow((scale > 0 ? scale : 1) / EntrySize, 2);
            Array.Fill(Precisions, precision, layout.Entry(block, 0), layout.ChoiceCount(block));
        }
    }

    public bool IsSparse { get; }

    /// <summary>The most choices that one state limits.</summary>
    public int MaxRelated { get; }

    /// <summary>One over the variance of each entry of a row, if it is not 0.</summary>
    public double[] Precisions { get; }

    /// <summary>The chance that an entry is not 0. A state or an input feeds about one unrelated state.</summary>
    public double Chance(bool isRelated) => isRelated ? RelatedChance : 1.0 / (related.Length + 1);

    /// <summary>The odds that an entry is not 0, given its G and h. If unrelated, it can only be positive.</summary>
    public double Odds(int entry, bool isRelated, double precision, double score)
    {
        var chance = Chance(isRelated);
        var errors = score / Math.Sqrt(precision);
        var fit = isRelated ? Math.Exp(errors * errors / 2) : Normal.TailMean(0) / Normal.TailMean(-errors);
        return chance / (1 - chance) * fit * Math.Sqrt(Precisions[entry] / precision);
    }

    /// <summary>The log of the odds. Where they overflow, its leading term is exact enough.</summary>
    public double LogOdds(int entry, bool isRelated, double precision, double score) =>
        Math.Log(Odds(entry, isRelated, precision, score)) is < double.PositiveInfinity and var log
            ? log
            : score * score / precision / 2;

    /// <summary>The choices that a state limits, which are related to a row that the state feeds.</summary>
    public ReadOnlySpan<int> RelatedTo(int entry) => entry < related.Length ? related[entry] : [];
}
