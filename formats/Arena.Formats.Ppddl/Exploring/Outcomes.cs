using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Arena.Formats.Ppddl;

/// <summary>
/// The distinct outcomes of one effect in one state, in buffers that are reused. Each outcome remembers its contested
/// adds, so that an add wins over a delete in whatever order they are written.
/// </summary>
/// <param name="width">The words of a state.</param>
internal sealed class Outcomes(int width)
{
    private readonly int most = Math.Min(Limits.MaxOutcomes, Limits.MaxOutcomeWords / (2 * width));

    /// <summary>For each outcome, its state and then its contested adds.</summary>
    private ulong[] words = new ulong[2 * width];
    private Weight[] weights = new Weight[1];
    private int[] slots = [];
    private Node? source;

    public int Count { get; private set; }

    public Weight this[int outcome] => weights[outcome];

    public Span<ulong> Next(int outcome) => Row(outcome)[..width];

    /// <summary>Finds the outcomes of an effect. The node is the place that a refusal names.</summary>
    public void Find(GroundEffect effect, ReadOnlySpan<ulong> state, Node place)
    {
        source = place;
        Count = 1;
        state.CopyTo(Next(0));
        Added(0).Clear();
        weights[0] = new Weight(Probability: 1, Loss: 0, Gain: 0);
        Apply(effect, state, first: 0);
        for (var outcome = 0; outcome < Count; outcome++)
        {
            Added(outcome).Clear();
        }

        Merge(first: 0, from: 0);
    }

    private Span<ulong> Row(int outcome) => words.AsSpan(2 * width * outcome, 2 * width);

    private Span<ulong> Added(int outcome) => Row(outcome)[width..];

    /// <summary>Applies an effect to the outcomes from the given one to the last.</summary>
    private void Apply(GroundEffect effect, ReadOnlySpan<ulong> before, int first)
    {
        for (var outcome = first; outcome < Count; outcome++)
        {
            ApplySureParts(effect, outcome);
        }

        foreach (var (condition, body) in effect.Conditionals)
        {
            if (condition.Holds(before))
            {
                Apply(body, before, first);
            }
        }

        foreach (var draw in effect.Draws)
        {
            var end = Count;
            foreach (var (probability, branch) in draw)
            {
                var copies = Count;
                Copy(first, end, probability);
                Apply(branch, before, copies);
            }

            Merge(first, from: end);
        }
    }

    private void ApplySureParts(GroundEffect effect, int outcome)
    {
        var next = Next(outcome);
        var added = Added(outcome);
        foreach (var bit in effect.Deletes)
        {
            if (!Bits.Has(added, bit))
            {
                Bits.Clear(next, bit);
            }
        }

        foreach (var bit in effect.Adds)
        {
            Bits.Set(next, bit);
        }

        foreach (var bit in effect.ContestedAdds)
        {
            Bits.Set(added, bit);
        }

        weights[outcome].Loss += effect.Loss;
        weights[outcome].Gain += effect.Gain;
    }

    /// <summary>Appends a copy of some outcomes, made less likely by a factor.</summary>
    private void Copy(int first, int end, double factor)
    {
        var needed = Count + end - first;
        if (needed > most)
        {
            throw source!.Error(Invariant($"one step has more than the limit of {most:N0} outcomes."));
        }

        if (needed > weights.Length)
        {
            Array.Resize(ref weights, Math.Min(2 * needed, most));
            Array.Resize(ref words, 2 * width * weights.Length);
        }

        for (var outcome = first; outcome < end; outcome++)
        {
            Row(outcome).CopyTo(Row(Count));
            weights[Count] = weights[outcome];
            weights[Count].Probability *= factor;
            Count++;
        }
    }

    /// <summary>Moves the outcomes at and after "from" down to "first", and joins those that are equal.</summary>
    private void Merge(int first, int from)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * (Count - from)));
        if (size > slots.Length)
        {
            slots = new int[size];
        }

        var table = slots.AsSpan(0, size);
        table.Fill(-1);
        var kept = first;
        for (var outcome = from; outcome < Count; outcome++)
        {
            var slot = Hash(outcome) & (size - 1);
            while (table[slot] >= 0 && !AreEqual(table[slot], outcome))
            {
                slot = (slot + 1) & (size - 1);
            }

            if (table[slot] >= 0)
            {
                weights[table[slot]].Probability += weights[outcome].Probability;
                continue;
            }

            Row(outcome).CopyTo(Row(kept));
            weights[kept] = weights[outcome];
            table[slot] = kept;
            kept++;
        }

        Count = kept;
    }

    private int Hash(int outcome)
    {
        var hash = default(HashCode);
        hash.Add(weights[outcome].Loss);
        hash.Add(weights[outcome].Gain);
        hash.AddBytes(MemoryMarshal.AsBytes(Row(outcome)));
        return hash.ToHashCode();
    }

    private bool AreEqual(int one, int other) =>
        weights[one].Loss.Equals(weights[other].Loss)
        && weights[one].Gain.Equals(weights[other].Gain)
        && Row(one).SequenceEqual(Row(other));

    /// <summary>An outcome's probability, what it takes from the reward, and what it adds.</summary>
    internal record struct Weight(double Probability, double Loss, double Gain);
}
