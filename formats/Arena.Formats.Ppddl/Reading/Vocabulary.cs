namespace Arena.Formats.Ppddl;

/// <summary>The declared types, objects, predicates and functions.</summary>
internal sealed class Vocabulary
{
    private const string AnyType = "object";

    private readonly Dictionary<string, List<string>> subtypes = new() { [AnyType] = [] };
    private readonly Dictionary<string, int> objectNumbers = [];
    private readonly List<(int Object, string Type)> memberships = [];
    private readonly Dictionary<string, int[]> ranges = [];

    public List<string> Objects { get; } = [];

    public Dictionary<string, Symbol> Predicates { get; } = [];

    public Dictionary<string, Symbol> Functions { get; } = [];

    public int Symbols => Predicates.Count + Functions.Count;

    /// <summary>Reads "a b - t c - (either u v) d". An item with no type gets none.</summary>
    public static List<(Node Item, Node[] Types)> TypedList(IEnumerable<Node> nodes)
    {
        var typed = new List<(Node, Node[])>();
        var waiting = new List<Node>();
        var rest = new Queue<Node>(nodes);
        while (rest.TryDequeue(out var node))
        {
            if (node.Word is not ['-', .. var attached])
            {
                waiting.Add(node);
                continue;
            }

            if (attached.Length == 0 && rest.Count == 0)
            {
                throw node.Error("a type must follow the '-'.");
            }

            // Some files leave out the space after the dash.
            var type = attached.Length > 0 ? node.WithWord(attached) : rest.Dequeue();
            Node[] types = type.Items is [{ Word: "either" }, _, ..] ? [.. type.Tail] : [type];
            typed.AddRange(waiting.Select(item => (item, types)));
            waiting.Clear();
        }

        typed.AddRange(waiting.Select(item => (item, Array.Empty<Node>())));
        return typed;
    }

    public void DeclareTypes(Node section)
    {
        foreach (var (type, parents) in TypedList(section.Tail))
        {
            subtypes.TryAdd(type.Name(), []);
            foreach (var parent in parents)
            {
                subtypes.TryAdd(parent.Name(), []);
                subtypes[parent.Name()].Add(type.Name());
            }
        }
    }

    public void DeclareObjects(Node section)
    {
        foreach (var (item, types) in TypedList(section.Tail))
        {
            var name = item.Name();
            if (name.StartsWith('?'))
            {
                throw item.Unexpected("an object's name, which has no '?'");
            }

            if (objectNumbers.TryAdd(name, Objects.Count))
            {
                Objects.Add(name);
            }

            memberships.AddRange(types.Select(type => (objectNumbers[name], TypeName(type))));
        }
    }

    /// <summary>Adds a section's declarations to <see cref="Predicates"/> or <see cref="Functions"/>.</summary>
    public void DeclareSymbols(Node section, Dictionary<string, Symbol> symbols)
    {
        foreach (var (item, _) in TypedList(section.Tail))
        {
            if (item.Head.Length == 0)
            {
                throw item.Unexpected("(NAME ?VARIABLE ...)");
            }

            var symbol = new Symbol(item.Head, Symbols, TypedList(item.Tail).Count);
            if (!symbols.TryAdd(symbol.Name, symbol) && symbols[symbol.Name].Arity != symbol.Arity)
            {
                throw item.Error($"{item} is declared twice, with different numbers of arguments.");
            }
        }
    }

    public int ObjectNumber(Node name) =>
        objectNumbers.TryGetValue(name.Name(), out var number)
            ? number
            : throw name.Error($"the object {name} is declared neither in :objects nor in :constants.");

    /// <summary>The objects of any of the types, or of a type below them.</summary>
    public int[] ObjectsOf(Node[] types)
    {
        var found = types.Select(TypeName).ToHashSet();
        var key = string.Join(' ', found);
        if (ranges.TryGetValue(key, out var known))
        {
            return known;
        }

        var waiting = new Queue<string>(found);
        while (waiting.TryDequeue(out var type))
        {
            foreach (var subtype in subtypes[type])
            {
                if (found.Add(subtype))
                {
                    waiting.Enqueue(subtype);
                }
            }
        }

        ranges[key] = found.Count == 0 || found.Contains(AnyType)
            ? [.. Enumerable.Range(0, Objects.Count)]
            : [.. memberships.Where(pair => found.Contains(pair.Type)).Select(pair => pair.Object).Distinct()];
        return ranges[key];
    }

    private string TypeName(Node type) =>
        subtypes.ContainsKey(type.Name()) ? type.Name() : throw type.Error($"the type {type} is not in :types.");
}
