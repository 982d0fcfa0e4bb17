namespace Arena.Formats.Ppddl;

/// <summary>Numbers ground atoms, as the nodes of a tree with a root for each symbol and an edge per object.</summary>
internal sealed class AtomTable(int symbols)
{
    public const int Missing = -1;

    private readonly Dictionary<(int Node, int Object), int> children = [];

    public static int ObjectOf(int term, int[] binding) => term >= 0 ? term : binding[~term];

    /// <summary>The atom's number, or <see cref="Missing"/> if it was never added.</summary>
    public int Find(Atom atom, int[] binding)
    {
        var node = atom.Symbol.Number;
        foreach (var term in atom.Terms)
        {
            if (!children.TryGetValue((node, ObjectOf(term, binding)), out node))
            {
                return Missing;
            }
        }

        return node;
    }

    public int Add(Atom atom, int[] binding)
    {
        var node = atom.Symbol.Number;
        foreach (var term in atom.Terms)
        {
            var edge = (node, ObjectOf(term, binding));
            children.TryAdd(edge, symbols + children.Count);
            node = children[edge];
        }

        return node;
    }
}
