using System.Text.Json;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>A JSON value that knows its place in the file.</summary>
internal sealed class Node(JsonElement json, Node? parent, string step)
{
    /// <summary>Enough of a path to find the edge and the assignment, but not every level of an expression.</summary>
    private const int MaxStepsShown = 10;

    private readonly Node? parent = parent;
    private readonly string step = step;

    public JsonElement Json => json;

    public string Text => json.ValueKind == JsonValueKind.String ? json.GetString()! : throw Expected("a string");

    public bool IsTrue => json.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Expected("true or false"),
    };

    /// <summary>The operator, if this is an expression that has one.</summary>
    public string? Operator => json.ValueKind == JsonValueKind.Object ? Find("op")?.Text : null;

    public Node this[string key] => Find(key) ?? throw Error($"\"{key}\" is missing");

    public Node? Find(string key)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw Expected("an object");
        }

        return json.TryGetProperty(key, out var value) ? new Node(value, this, "." + key) : null;
    }

    public Node[] Items() => json.ValueKind == JsonValueKind.Array
        ? [.. json.EnumerateArray().Select((item, index) => new Node(item, this, Invariant($"[{index}]")))]
        : throw Expected("an array");

    /// <summary>The items of an array that may be left out.</summary>
    public Node[] Items(string key) => Find(key)?.Items() ?? [];

    /// <summary>This value, and all within it.</summary>
    public IEnumerable<Node> Descendants()
    {
        var open = new Stack<Node>([this]);
        while (open.TryPop(out var node))
        {
            yield return node;
            var children = node.Json.ValueKind switch
            {
                JsonValueKind.Array => node.Items(),
                JsonValueKind.Object => [.. node.Json.EnumerateObject().Select(member => node[member.Name])],
                _ => [],
            };
            Array.ForEach(children, open.Push);
        }
    }

    /// <summary>The items of an array that may be left out, by their names.</summary>
    public OrderedDictionary<string, Node> Named(string key)
    {
        var named = new OrderedDictionary<string, Node>();
        foreach (var item in Items(key))
        {
            if (!named.TryAdd(item["name"].Text, item))
            {
                throw item.Error($"the name \"{item["name"].Text}\" is declared twice");
            }
        }

        return named;
    }

    /// <summary>Refuses any other key, since to ignore one could change the value.</summary>
    public void Allow(params string[] keys)
    {
        _ = Find("comment");
        foreach (var key in json.EnumerateObject().Select(member => member.Name))
        {
            if (!keys.Contains(key) && key != "comment" && !key.StartsWith("x-", StringComparison.Ordinal))
            {
                throw Error($"\"{key}\" is not supported. Arena reads {string.Join(", ", keys)} here");
            }
        }
    }

    public JaniException Error(string cause)
    {
        var steps = new Stack<string>();
        for (var node = this; node is not null; node = node.parent)
        {
            steps.Push(node.step);
        }

        return new JaniException(string.Concat(steps.Take(MaxStepsShown)), cause);
    }

    public JaniException Expected(string what) =>
        Error($"expected {what}, but found a JSON {json.ValueKind.ToString().ToLowerInvariant()}");
}
