namespace Arena.Agents.Scout;

/// <summary>
/// The entries of z that one row considers, each in a slot. It takes all others to be 0, so that its fit needs no more
/// time and memory on a large plant than on a small one. The last slot has the constant.
/// </summary>
internal sealed class Shortlist
{
    /// <summary>
    /// For the active entries and their closest rivals. With half as many, some networks cost twice as much.
    /// </summary>
    private const int FreeSlots = 128;

    /// <summary>
    /// There is room too for the choices related to so many active entries, more than most rows have.
    /// </summary>
    private const int UsualActive = 8;

    private readonly EntryPrior prior;
    private readonly int[] entries;

    /// <summary>By entry, or -1 for one that is not listed. Null for a fixed list, which is in rising order.</summary>
    private readonly short[]? slots;

    /// <summary>Lists for good the entries that a known structure allows in a row, and the constant.</summary>
    public Shortlist(int state, SparseMatrix structure, Layout layout, EntryPrior prior)
    {
        int EntryOf(int column) =>
            column < layout.StateCount ? column : layout.EntriesOfInputs[column - layout.StateCount];
        this.prior = prior;
        entries = [.. structure.Columns(state).ToArray().Select(EntryOf), layout.EntryCount - 1];
        Precisions = new double[Vectors.Padded(entries.Length)];
        entries.Select(entry => prior.Precisions[entry]).ToArray().CopyTo(Precisions, 0);
        Blocks = [.. entries.Select(layout.BlockOf).OfType<int>().Distinct()];
    }

    /// <summary>Lists the row's own state and the constant, and fills the other slots with the first entries.</summary>
    public Shortlist(int state, EntryPrior prior)
    {
        var length = Length(prior);
        var entryCount = prior.Precisions.Length;
        this.prior = prior;
        entries = new int[length];
        slots = new short[entryCount];
        Array.Fill(slots, (short)-1);
        Precisions = new double[Vectors.Padded(length)];
        OwnSlot = Math.Min(state, length - 2);
        for (var slot = 0; slot < length - 1; slot++)
        {
            Enter(slot, slot == OwnSlot ? state : slot);
        }

        Enter(length - 1, entryCount - 1);
    }

    /// <summary>The entry of z in each slot.</summary>
    public ReadOnlySpan<int> Entries => entries;

    /// <summary>The blocks whose choices a fixed list holds; null if any may be listed.</summary>
    public int[]? Blocks { get; }

    /// <summary>The slot of the row's own state.</summary>
    public int OwnSlot { get; }

    /// <summary>The <see cref="EntryPrior.Precisions"/> by slot.</summary>
    public double[] Precisions { get; }

    /// <summary>The number of slots. On a small plant, every entry has one.</summary>
    public static int Length(EntryPrior prior) => prior.IsSparse
        ? Math.Min(prior.Precisions.Length, FreeSlots + (UsualActive * prior.MaxRelated))
        : prior.Precisions.Length;

    public int? SlotOf(int entry) =>
        (slots?[entry] ?? entries.AsSpan().BinarySearch(entry)) is >= 0 and var slot ? slot : null;

    public void Replace(int slot, int entry)
    {
        slots![entries[slot]] = -1;
        Enter(slot, entry);
    }

    private void Enter(int slot, int entry)
    {
        entries[slot] = entry;
        slots![entry] = (short)slot;
        Precisions[slot] = prior.Precisions[entry];
    }
}
