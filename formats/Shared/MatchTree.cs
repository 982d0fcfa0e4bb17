namespace Arena.Formats;

/// <summary>
/// Finds the items whose requirements a state meets, like a planner's successor generator. Items share a path in a tree
/// as far as they share requirements, so one test that fails rules out many.
/// </summary>
internal sealed class MatchTree
{
    /// <summary>Each node comes before its children, and knows where they end.</summary>
    private readonly Node[] nodes;

    /// <summary>The items in the order of the nodes at which their paths end. Those of the root are first.</summary>
    private readonly int[] items;

    private readonly List<int> found = [];

    /// <summary>Builds the tree from each item's requirements. The commonest ones are tested first.</summary>
    public MatchTree(Requirement[][] requirements)
    {
        var uses = requirements.SelectMany(all => all).CountBy(one => one);
        Requirement[] ranked = [.. uses.OrderByDescending(use => use.Value).Select(use => use.Key)];
        var ranks = ranked.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var paths = Array.ConvertAll(requirements, all => Array.ConvertAll(all, one => ranks[one]));
        Array.ForEach(paths, Array.Sort);
        items = [.. Enumerable.Range(0, paths.Length)];
        Array.Sort(paths, items, Comparer<int[]>.Create((first, second) => first.SequenceCompareTo(second)));

        var built = new List<Node>();
        var open = new Stack<int>();
        for (var place = 0; place <= paths.Length; place++)
        {
            var path = paths.ElementAtOrDefault(place) ?? [];
            var shared = place == 0 ? 0 : path.CommonPrefixLength(paths[place - 1]);
            while (open.Count > shared)
            {
                var closed = open.Pop();
                built[closed] = built[closed] with { End = built.Count };
            }

            foreach (var rank in path.AsSpan(shared))
            {
                open.Push(built.Count);
                built.Add(new(ranked[rank], FirstItem: place, End: 0));
            }
        }

        nodes = [.. built, new(default, FirstItem: items.Length, End: 0)];
    }

    /// <summary>The numbers of the matching items, rising. The next call reuses the list.</summary>
    public List<int> Matches(ReadOnlySpan<ulong> state)
    {
        found.Clear();
        AddItems(0, nodes[0].FirstItem);
        for (var index = 0; index < nodes.Length - 1;)
        {
            if (nodes[index].Requirement.IsMetBy(state))
            {
                AddItems(nodes[index].FirstItem, nodes[index + 1].FirstItem);
                index++;
            }
            else
            {
                index = nodes[index].End;
            }
        }

        found.Sort();
        return found;
    }

    private void AddItems(int start, int end)
    {
        for (var place = start; place < end; place++)
        {
            found.Add(items[place]);
        }
    }

    private readonly record struct Node(Requirement Requirement, int FirstItem, int End);
}

/// <summary>That some bits of one word of a state are a given value, or are not.</summary>
internal readonly record struct Requirement(int Word, ulong Mask, ulong Value, bool IsEqual)
{
    public bool IsMetBy(ReadOnlySpan<ulong> state) => ((state[Word] & Mask) == Value) == IsEqual;
}
