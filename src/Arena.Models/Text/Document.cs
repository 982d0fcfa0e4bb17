using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Arena.Models.Text;

/// <summary>Parses YAML, and so JSON, into <see cref="Node"/>s.</summary>
internal sealed class Document(Parser parser, string file)
{
    private const int MaxDepth = 32;
    private const long MaxValues = 50_000_000;

    private readonly Dictionary<AnchorName, (Node Node, long Size)> anchors = [];
    private long values;

    public static Node Parse(string text, string fileName)
    {
        // JSON may be indented with tabs, which YAML forbids; a JSON string cannot hold a raw one.
        var parser = new Parser(
            new StringReader(text.TrimStart() is ['{' or '[', ..] ? text.Replace('\t', ' ') : text)
        );
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                throw new InputException($"{fileName}: the file is empty.");
            }

            var root = new Document(parser, fileName).Read(0);
            parser.Consume<DocumentEnd>();
            return parser.Current is DocumentStart second
                ? throw new InputException(
                    $"{fileName}, line {second.Start.Line}: a second document starts here, but there may be only one."
                )
                : root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var line = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1;
            throw new InputException($"{fileName}, line {line}: this is not valid YAML or JSON. {error.Message}");
        }
    }

    private Node Read(int depth)
    {
        var line = parser.Current!.Start.Line;
        var before = values;
        values++;
        if (depth > MaxDepth || values > MaxValues)
        {
            throw new InputException(
                $"{file}, line {line}: the limit is {MaxDepth} levels of nesting and {MaxValues} values."
            );
        }

        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            values += anchors.TryGetValue(alias.Value, out var known)
                ? known.Size
                : throw new InputException($"{file}, line {line}: there is no anchor &{alias.Value} above.");
            (known.Node as MapNode)?.IsAliased = true;
            return known.Node;
        }

        var start = parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(file, line, scalar.Value, scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadList(line, depth),
            _ => ReadMap(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, values - before);
        }

        return node;
    }

    private ListNode ReadList(long line, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new(file, line, items);
    }

    /// <summary>Follows YAML's merge key: a map's own keys win, and then those of the earlier merged maps.</summary>
    private MapNode ReadMap(long line, int depth)
    {
        var entries = new List<(ScalarNode Key, Node Value)>();
        var merged = new List<(ScalarNode Key, Node Value)>();
        var keys = new HashSet<string>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var node = Read(depth + 1);
            var key = node as ScalarNode
                ?? throw new InputException($"{node.Place}: a key must be a word, not a list or a map.");
            if (key is { Text: "<<", IsQuoted: false })
            {
                merged.AddRange(MergedEntries(key, Read(depth + 1)));
            }
            else if (keys.Add(key.Text))
            {
                entries.Add((key, Read(depth + 1)));
            }
            else
            {
                throw new InputException($"{key.Place}: the key \"{key.Text}\" is given twice.");
            }
        }

        return new(file, line, [.. merged.Where(entry => keys.Add(entry.Key.Text)), .. entries]);
    }

    private static IEnumerable<(ScalarNode Key, Node Value)> MergedEntries(ScalarNode key, Node value) =>
        ((value as ListNode)?.Items ?? [value]).SelectMany(item => (item as MapNode)?.Entries
            ?? throw new InputException(
                $"{key.Place}: << must be followed by a map, as in *base, or a list of maps."));
}
