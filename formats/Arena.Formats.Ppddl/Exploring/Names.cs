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
}
