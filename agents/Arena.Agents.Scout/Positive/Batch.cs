namespace Arena.Agents.Scout;

/// <summary>
/// The latest steps, each as its regressor z and its next state. They are kept whole, so that they can
/// be weighed again with hindsight.
/// </summary>
internal sealed class Batch
{
    /// <summary>A batch has two steps for each entry of z, but at least enough to tell a burst from the rest.</summary>
    private const int MinSteps = 32;

    /// <summary>Bounds how long a change goes unseen, and the work of a fit.</summary>
    private const int MaxSteps = 128;

    private readonly Layout layout;
    private readonly Dictionary<int, Regressors> listedByWidth;
    private readonly double[] z;
    private readonly double[] outputs;
    private readonly double[] sizes;
    private bool isFirst = true;

    public Batch(Layout layout)
    {
        this.layout = layout;
        Capacity = 2 * Vectors.Padded(Math.Clamp(2 * layout.EntryCount, MinSteps, MaxSteps));
        All = new(layout.EntryCount, Capacity);
        listedByWidth = new() { [All.Width] = All };
        z = new double[All.Stride];
        outputs = new double[layout.StateCount * Capacity];
        sizes = new double[Capacity];
    }

    /// <summary>All entries of z.</summary>
    public Regressors All { get; }

    public int Capacity { get; }

    public int Count { get; private set; }

    /// <summary>The first batch is twice as long as the others, as most active entries are found in it.</summary>
    public bool IsFull => Count == (isFirst ? Capacity : Capacity / 2);

    /// <summary>The count with its padding.</summary>
    public int PaddedCount => Vectors.Padded(Count);

    /// <summary>The largest entry of x at each step.</summary>
    public ReadOnlySpan<double> Sizes => sizes;

    /// <summary>One entry of the next state at each step.</summary>
    public ReadOnlySpan<double> Outputs(int state) => outputs.AsSpan(state * Capacity, Capacity);

    public void Add(ReadOnlySpan<double> state, ReadOnlySpan<double> input, double unit, ReadOnlySpan<double> next)
    {
        layout.Write(state, input, unit, z);
        All.Write(Count, z);
        for (var i = 0; i < next.Length; i++)
        {
            outputs[(i * Capacity) + Count] = next[i];
        }

        sizes[Count] = Vectors.Max(state);
        Count++;
    }

    /// <summary>
    /// Where a shortlist's entries lie by their slots, once it is selected. Equally long lists share it.
    /// </summary>
    public Regressors ListedFor(Shortlist shortlist)
    {
        var width = shortlist.Entries.Length;
        return listedByWidth.GetValueOrDefault(width) ?? (listedByWidth[width] = new(width, Capacity));
    }

    public void Select(Shortlist shortlist)
    {
        if (shortlist.Entries.Length < All.Width)
        {
            ListedFor(shortlist).Select(All, shortlist.Entries, Count);
        }
    }

    public void Clear()
    {
        Count = 0;
        isFirst = false;
    }
}
