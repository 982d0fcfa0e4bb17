namespace Arena.Formats.Ppddl;

/// <summary>The names in a report. It outlives the ground problem, and so holds nothing else of it.</summary>
internal sealed class Names(string[] atoms, string[] actions)
{
    /// <summary>The atoms that hold, of those that can change, in alphabetical order.</summary>
    public string State(ReadOnlySpan<ulong> state)
    {
        var holding = new List<string>();
        for (var bit = 0; bit < atoms.Length; bit++)
        {
            if (Bits.Has(state, bit))
            {
                holding.Add(atoms[bit]);
            }
        }

        holding.Sort(StringComparer.Ordinal);
        return holding.Count == 0 ? "()" : string.Join(' ', holding);
    }

    public string Action(int action) => actions[action];

    /// <summary>For each atom that can change, 1 if it holds.</summary>
    public StateFeatures? Features(StateTable states)
    {
        void Write(int state, FeatureVector vector)
        {
            for (var bit = 0; bit < atoms.Length; bit++)
            {
                vector.Add(bit, Bits.Has(states[state], bit) ? 1 : 0);
            }
        }

        return atoms.Length == 0 ? null : new(atoms.Select(atom => new Feature(atom, 0, 1)), Write);
    }
}
