using System.Numerics;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>Packs the variables that are not transient into words, and names the states.</summary>
internal sealed class StateLayout
{
    private const int WordBits = 64;

    private readonly Field[] fields;
    private readonly Field?[] bySlot;

    public StateLayout(Variable[] variables)
    {
        bySlot = new Field?[variables.Length];
        var used = 0;
        foreach (var variable in variables.Where(variable => !variable.IsTransient))
        {
            var domain = variable.Domain;
            var bits = domain.IsCountable ? BitOperations.Log2((ulong)(domain.Upper - domain.Lower)) + 1 : WordBits;
            if (used + bits > WordBits)
            {
                Width++;
                used = 0;
            }

            bySlot[variable.Slot] = new Field(variable, Width - 1, used, ulong.MaxValue >> (WordBits - bits));
            used += bits;
        }

        fields = [.. bySlot.OfType<Field>()];
    }

    public int Width { get; } = 1;

    public void Write(Span<ulong> state, Variable variable, double value) => bySlot[variable.Slot]?.Write(state, value);

    public void Unpack(ReadOnlySpan<ulong> state, double[] values)
    {
        foreach (var field in fields)
        {
            values[field.Variable.Slot] = field.Read(state);
        }
    }

    public string Name(ReadOnlySpan<ulong> state)
    {
        var parts = new List<string>();
        foreach (var field in fields)
        {
            var variable = field.Variable;
            var value = field.Read(state);
            if (variable.Locations is null)
            {
                var truth = value != 0 ? "true" : "false";
                parts.Add($"{variable.Name}={(variable.Domain.Kind == Kind.Bool ? truth : Invariant($"{value}"))}");
            }
            else if (variable.Locations.Length > 1)
            {
                parts.Add($"{variable.Name}@{variable.Locations[(int)value]}");
            }
        }

        return parts.Count > 0 ? string.Join(' ', parts) : "start";
    }

    /// <summary>Each variable and location that has several values, with the range that the states give it.</summary>
    public StateFeatures? Features(StateTable states)
    {
        var varying = new List<(Field Field, Feature Item)>();
        foreach (var field in fields)
        {
            var low = double.PositiveInfinity;
            var high = double.NegativeInfinity;
            for (var state = 0; state < states.Count; state++)
            {
                var value = field.Read(states[state]);
                low = double.MinNative(low, value);
                high = double.MaxNative(high, value);
            }

            if (low < high)
            {
                varying.Add((field, new(field.Variable.Name, low, high)));
            }
        }

        double[] ValuesOf(int state) => [.. varying.Select(entry => entry.Field.Read(states[state]))];
        return varying.Count == 0 ? null : StateFeatures.Dense(varying.Select(entry => entry.Item), ValuesOf);
    }

    /// <summary>Holds the distance from the lower bound or, in a whole word, the bits of the double.</summary>
    private sealed record Field(Variable Variable, int Word, int Shift, ulong Mask)
    {
        public double Read(ReadOnlySpan<ulong> state) => Mask == ulong.MaxValue
            ? BitConverter.UInt64BitsToDouble(state[Word])
            : (long)((state[Word] >> Shift) & Mask) + Variable.Domain.Lower;

        public void Write(Span<ulong> state, double value)
        {
            // Minus zero is the same state as zero.
            var bits = Mask == ulong.MaxValue
                ? BitConverter.DoubleToUInt64Bits(value == 0 ? 0 : value)
                : (ulong)(long)(value - Variable.Domain.Lower);
            state[Word] = (state[Word] & ~(Mask << Shift)) | (bits << Shift);
        }
    }
}
