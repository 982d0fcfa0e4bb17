using System.Numerics;

namespace Arena.Formats;

/// <summary>Numbers the states that a search has met, each of which is the same number of words.</summary>
/// <param name="width">The words of a state.</param>
internal sealed class StateTable(int width)
{
    private ulong[] words = new ulong[16 * width];

    /// <summary>An open hash table, never more than half full. Its hashes spare most looks at the states.</summary>
    private (int Hash, int NumberPlusOne)[] slots = new (int, int)[32];

    public int Count { get; private set; }

    /// <summary>A state's words. Copy them before adding another state.</summary>
    public ReadOnlySpan<ulong> this[int number] => words.AsSpan(number * width, width);

    /// <summary>The number of a state. One that is new gets the next.</summary>
    public int Add(ReadOnlySpan<ulong> state)
    {
        var hash = Hash(state);
        var slot = hash & (slots.Length - 1);
        for (; slots[slot].NumberPlusOne > 0; slot = (slot + 1) & (slots.Length - 1))
        {
            if (slots[slot].Hash == hash && this[slots[slot].NumberPlusOne - 1].SequenceEqual(state))
            {
                return slots[slot].NumberPlusOne - 1;
            }
        }

        if ((Count + 1) * width > words.Length)
        {
            Array.Resize(ref words, 2 * words.Length);
        }

        state.CopyTo(words.AsSpan(Count * width));
        Count++;
        slots[slot] = (hash, Count);
        if (2 * Count > slots.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    private static int Hash(ReadOnlySpan<ulong> state)
    {
        var hash = 0UL;
        foreach (var word in state)
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash = (hash ^ BitOperations.RotateRight(hash, 29) ^ (hash >> 47)) * 0xFF51AFD7ED558CCD;
        }

        return (int)(hash >> 33);
    }

    private void Grow()
    {
        var old = slots;
        slots = new (int, int)[2 * old.Length];
        foreach (var entry in old)
        {
            if (entry.NumberPlusOne == 0)
            {
                continue;
            }

            var slot = entry.Hash & (slots.Length - 1);
            while (slots[slot].NumberPlusOne > 0)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            slots[slot] = entry;
        }
    }
}
