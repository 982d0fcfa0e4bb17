namespace Arena.Agents.Scout;

/// <summary>
/// The latest steps, each as its regressor z and its next state. They are kept whole, so that they can
/// be weighed again with hindsight.
/// </summary>
internal sealed class Batch
{
    /// <summary>A batch has two steps for each entry of z, but at least enough to tell a burst from the rest.</summary>
    private const int MinSteps = 32;

    /// <summary>Bounds how long a move goes unseen, and the work of a fit.</summary>
    private const int MaxSteps = 128;

    private readonly Layout layout;
    private readonly double[] regressors;
    private readonly double[] squares;
    private readonly double[] byEntry;
    private readonly double[] squaresByEntry;
    private readonly double[] outputs;
    private readonly double[] sizes;
    private bool isFirst = true;

    public Batch(Layout layout)
    {
        this.layout = layout;
        EntryCount = layout.EntryCount;
        Stride = Vectors.Padded(EntryCount);
        Capacity = 2 * Vectors.Padded(Math.Clamp(2 * EntryCount, MinSteps, MaxSteps));
        regressors = new double[Capacity * Stride];
        squares = new double[Capacity * Stride];
        byEntry = new double[EntryCount * Capacity];
        squaresByEntry = new double[EntryCount * Capacity];
        outputs = new double[layout.StateCount * Capacity];
        sizes = new double[Capacity];
    }

    /// <summary>The length of z.</summary>
    public int EntryCount { get; }

    /// <summary>The length of z with its padding.</summary>
    public int Stride { get; }

    public int Capacity { get; }

    public int Count { get; private set; }

    /// <summary>The first batch is twice as long as the others, as most members are found in it.</summary>
    public bool IsFull => Count == (isFirst ? Capacity : Capacity / 2);

    /// <summary>The count with its padding.</summary>
    public int PaddedCount => Vectors.Padded(Count);

    /// <summary>A padded row for each step.</summary>
    public ReadOnlySpan<double> Regressors => regressors;

    /// <summary>The squares of <see cref="Regressors"/>.</summary>
    public ReadOnlySpan<double> Squares => squares;

    /// <summary>The transpose of <see cref="Regressors"/>, with rows as long as the capacity.</summary>
    public ReadOnlySpan<double> ByEntry => byEntry;

    /// <summary>The squares of <see cref="ByEntry"/>.</summary>
    public ReadOnlySpan<double> SquaresByEntry => squaresByEntry;

    /// <summary>The largest entry of x at each step.</summary>
    public ReadOnlySpan<double> Sizes => sizes;

    public ReadOnlySpan<double> State(int step) => regressors.AsSpan(step * Stride, layout.StateCount);

    /// <summary>One entry of z at each step.</summary>
    public ReadOnlySpan<double> Entry(int entry) => byEntry.AsSpan(entry * Capacity, Capacity);

    /// <summary>One entry of the next state at each step.</summary>
    public ReadOnlySpan<double> Outputs(int state) => outputs.AsSpan(state * Capacity, Capacity);

    public void Add(ReadOnlySpan<double> state, ReadOnlySpan<double> input, double unit, ReadOnlySpan<double> next)
    {
        var z = regressors.AsSpan(Count * Stride, Stride);
        layout.Write(state, input, unit, z);
        Vectors.Multiply(squares.AsSpan(Count * Stride, Stride), z, z);
        for (var entry = 0; entry < EntryCount; entry++)
        {
            byEntry[(entry * Capacity) + Count] = z[entry];
            squaresByEntry[(entry * Capacity) + Count] = z[entry] * z[entry];
        }

        for (var i = 0; i < next.Length; i++)
        {
            outputs[(i * Capacity) + Count] = next[i];
        }

        sizes[Count] = Vectors.Max(state);
        Count++;
    }

    public void Clear()
    {
        Count = 0;
        isFirst = false;
    }
}
