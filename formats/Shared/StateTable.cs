using System.Numerics;

namespace Arena.Formats;

/// <summary>Numbers the states that a search has met, each of which is the same number of words.</summary>
/// <param name="width">The words of a state.</param>
internal sealed class StateTable(int width)
{
    private ulong[] words = new ulong[16 * width];

    /// <summary>An open hash table of the states' numbers plus 1, never more than half full.</summary>
    private int[] slots = new int[32];

    public int Count { get; private set; }

    /// <summary>A state's words. Copy them before adding another state.</summary>
    public ReadOnlySpan<ulong> this[int number] => words.AsSpan(number * width, width);

    /// <summary>The number of a state. One that is new gets the next.</summary>
    public int Add(ReadOnlySpan<ulong> state)
    {
        var slot = SlotOf(state);
        if (slots[slot] > 0)
        {
            return slots[slot] - 1;
        }

        if ((Count + 1) * width > words.Length)
        {
            Array.Resize(ref words, 2 * words.Length);
        }

        state.CopyTo(words.AsSpan(Count * width));
        Count++;
        slots[slot] = Count;
        if (2 * Count > slots.Length)
        {
            slots = new int[2 * slots.Length];
            for (var number = 0; number < Count; number++)
            {
                slots[SlotOf(this[number])] = number + 1;
            }
        }

        return Count - 1;
    }

    /// <summary>The slot that holds a state, or the empty one where it belongs.</summary>
    private int SlotOf(ReadOnlySpan<ulong> state)
    {
        var hash = 0UL;
        foreach (var word in state)
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash = (hash ^ BitOperations.RotateRight(hash, 29) ^ (hash >> 47)) * 0xFF51AFD7ED558CCD;
        }

        var slot = (int)(hash >> 33) & (slots.Length - 1);
        while (slots[slot] > 0 && !this[slots[slot] - 1].SequenceEqual(state))
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }
}
