using Arena.Hosting;
using Arena.Models.Text;

namespace Arena.Tournaments.Files;

/// <summary>One map of a tournament file. A wrong key or value adds a fault and reads as absent.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Node> values = [];
    private readonly List<string> faults;

    public Section(MapNode? map, string[] keys, List<string> faults)
    {
        this.faults = faults;
        foreach (var (key, value) in map?.Entries ?? [])
        {
            if (Array.Find(keys, known => Scalars.SameWord(known, key.Text)) is not { } known)
            {
                var advice = keys.Contains("with") ? "; options go under with" : "";
                var hint = Spelling.Hint(key.Text, keys) is { Length: > 0 } guess
                    ? guess
                    : $" The keys here are {string.Join(", ", keys)}{advice}.";
                faults.Add($"{key.Place}: unknown key \"{key.Text}\".{hint}");
            }
            else if (!values.TryAdd(known, value))
            {
                faults.Add($"{key.Place}: the key \"{known}\" is given twice.");
            }
        }
    }

    public Node? this[string key] =>
        values.GetValueOrDefault(key) is { } node and not ScalarNode { IsNull: true } ? node : null;

    public string? Text(string key) =>
        Read(key, "text", node => ((node as ScalarNode)?.Text.Trim() is { Length: > 0 } text ? text : null, ""));

    public MapNode? Map(string key) => Read(key, "a map, such as {key: value}", node => (node as MapNode, ""));

    /// <summary>A single item stands for a list of one.</summary>
    public IReadOnlyList<Node>? List(string key) => this[key] is { } node ? (node as ListNode)?.Items ?? [node] : null;

    /// <summary>The words of a list. An item that is no text adds a fault.</summary>
    public List<ScalarNode>? Words(string key, string expected)
    {
        var items = List(key);
        faults.AddRange(
            from item in items ?? []
            where item is not ScalarNode
            select Scalars.Wrong($"an item of {key}", item, expected, ""));
        return items?.OfType<ScalarNode>().ToList();
    }

    public bool? Flag(string key) => Read(key, "true or false", node => (Scalars.Flag(node), ""));

    public long? Whole(string key, double min, double max) =>
        Read(key, Scalars.Describe(whole: true, min, max), node => (Scalars.Whole(node, min, max, out var hint), hint));

    public double? Number(string key, double min, double max) =>
        Read(key, Scalars.Describe(whole: false, min, max), node =>
            (Scalars.Number(node, min, max, out var hint), hint)
        );

    public string? Choice(string key, params string[] choices) =>
        Read(key, string.Join(" or ", choices), node => Match(node, choices));

    /// <summary>The items of a list, each of which must be one of some words.</summary>
    public List<string> Choices(string key, string[] choices)
    {
        var chosen = new List<string>();
        foreach (var item in List(key) ?? [])
        {
            var (word, hint) = Match(item, choices);
            if (word is null)
            {
                faults.Add(Scalars.Wrong($"an item of {key}", item, $"one of {string.Join(", ", choices)}", hint));
            }
            else if (!chosen.Contains(word))
            {
                chosen.Add(word);
            }
        }

        return chosen;
    }

    private static (string? Word, string Hint) Match(Node node, string[] choices) => node is ScalarNode word
        ? (Array.Find(choices, choice => Scalars.SameWord(choice, word.Text)), Spelling.Hint(word.Text, choices))
        : (null, "");

    private T? Read<T>(string key, string expected, Func<Node, (T? Value, string Hint)> read)
    {
        if (this[key] is not { } node)
        {
            return default;
        }

        var (value, hint) = read(node);
        if (value is null)
        {
            faults.Add(Scalars.Wrong(key, node, expected, hint));
        }

        return value;
    }
}
