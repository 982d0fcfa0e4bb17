using System.Globalization;
using System.Text.Json;
using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>Checks a <c>with:</c> map against a plugin's options, and adds every fault to a list.</summary>
internal sealed class OptionBinder(
    string owner,
    IReadOnlyList<OptionProperty> properties,
    string folder,
    List<string> faults
)
{
    private static readonly string[] SpecialWords = ["", "~", "null", "none", "inf", "nan"];

    /// <summary>Whether the text of other keys keeps its quotes where it could be taken for another type.</summary>
    public bool KeepsTypes { get; init; }

    public OptionValues Bind(MapNode? map)
    {
        var values = new OptionValues();
        foreach (var (key, node) in map?.Entries ?? [])
        {
            var property = properties.FirstOrDefault(p => !p.TakesOtherKeys && Scalars.SameWord(p.Key, key.Text));
            if (property is null && properties.Any(p => p.TakesOtherKeys))
            {
                values[key.Text] = [KeepsTypes && LooksLikeOtherType(node) ? Quoted(node) : Flatten(node)];
            }
            else if (property is null)
            {
                faults.Add($"{key.Place}: \"{owner}\" has no option \"{key.Text}\".{Hint(key)}");
            }
            else if (values.ContainsKey(property.Key))
            {
                faults.Add($"{key.Place}: the option \"{property.Key}\" is given twice.");
            }
            else if (node is not ScalarNode { IsNull: true })
            {
                // One wrong item is enough to tell of.
                var given = ItemsOf(property, node).ToList();
                var items = given.Select(item => Check(property, item)).TakeWhile(text => text is not null).ToList();
                if (items.Count == given.Count)
                {
                    values[property.Key] = [.. items.OfType<string>()];
                }
            }
        }

        return values;
    }

    /// <summary>A list of text may be written as a map, whose entries then read NAME=VALUE.</summary>
    private IEnumerable<Node> ItemsOf(OptionProperty property, Node node) => node switch
    {
        ListNode list when property.IsList => list.Items,
        MapNode map when property.IsList && property.ItemType == typeof(string) =>
            map.Entries.Select(entry => entry.Key with { Text = $"{entry.Key.Text}={Flatten(entry.Value)}" }),
        _ => [node],
    };

    private string Flatten(Node node) => node switch
    {
        ListNode list => $"[{string.Join(", ", list.Items.Select(Nested))}]",
        MapNode map =>
            $"{{{string.Join(", ", map.Entries.Select(entry => $"{Nested(entry.Key)}: {Nested(entry.Value)}"))}}}",
        _ => ((ScalarNode)node).Text,
    };

    /// <summary>Text within a list or map keeps its quotes where it could be taken for their punctuation.</summary>
    private string Nested(Node node) =>
        (node is ScalarNode { IsQuoted: true } scalar && scalar.Text.Any(",:[]{}".Contains))
        || (KeepsTypes && LooksLikeOtherType(node))
            ? Quoted(node)
            : Flatten(node);

    private static string Quoted(Node node) => $"\"{JsonEncodedText.Encode(((ScalarNode)node).Text)}\"";

    private static bool LooksLikeOtherType(Node node) =>
        node is ScalarNode { IsQuoted: true, Text: var text }
        && (Scalars.Flag(node) is not null
            || SpecialWords.Contains(text.TrimStart('+', '-', '.'), StringComparer.OrdinalIgnoreCase)
            || double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            || text is ['[' or '{' or '"' or ' ', ..] or [.., ' ']);

    private string Hint(ScalarNode key) =>
        key.IsNull || !key.Text.All(char.IsAsciiDigit)
            ? Spelling.Hint(key.Text, properties.Select(p => p.Key)) is { Length: > 0 } hint
                ? hint
                : properties.Count == 0
                    ? " It takes none."
                    : $" It takes {string.Join(", ", properties.Select(p => p.Key))}."
            : " Inside braces a comma separates options: write decimals with a point.";

    /// <summary>The value as invariant text, or null after adding a fault.</summary>
    private string? Check(OptionProperty property, Node node)
    {
        var (type, min, max, hint) = (property.ItemType, property.Declaration.Min, property.Declaration.Max, "");
        string? value = null;
        if (type == typeof(bool))
        {
            value = Scalars.Flag(node)?.ToString();
        }
        else if (type == typeof(double))
        {
            value = Scalars.Number(node, min, max, out hint)?.ToString("R", CultureInfo.InvariantCulture);
        }
        else if (property.IsWhole)
        {
            (min, max) = type == typeof(int) ? (Math.Max(min, int.MinValue), Math.Min(max, int.MaxValue)) : (min, max);
            value = Scalars.Whole(node, min, max, out hint)?.ToString(CultureInfo.InvariantCulture);
        }
        else if (node is ScalarNode scalar && type == typeof(FileInfo))
        {
            return CheckFile(property, scalar);
        }
        else if (node is ScalarNode word && type.IsEnum)
        {
            value = Array.Find(Enum.GetNames(type), name => Scalars.SameWord(name, word.Text));
            hint = Spelling.Hint(word.Text, property.Choices);
        }
        else if (node is ScalarNode text)
        {
            value = text.Text;
        }

        if (value is null)
        {
            var expected = property.Expected + (property.IsList ? ", or a flat list such as [a, b]" : "");
            faults.Add(Scalars.Wrong($"the option \"{property.Key}\" of \"{owner}\"", node, expected, hint));
        }

        return value;
    }

    private string? CheckFile(OptionProperty property, ScalarNode name)
    {
        if (UserFiles.Find(name.Text, folder, out var problem) is { } path)
        {
            return path;
        }

        faults.Add($"{name.Place}: the option \"{property.Key}\" of \"{owner}\": {problem}");
        return null;
    }
}
