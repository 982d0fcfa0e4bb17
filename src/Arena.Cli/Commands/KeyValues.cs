using Arena.Models.Text;

namespace Arena.Cli.Commands;

/// <summary>Reads the words KEY=VALUE of a repeated flag as the map that a file would give. A value is YAML.</summary>
internal static class KeyValues
{
    public static MapNode? Parse(string[] words, string flag) =>
        words.Length == 0 ? null : new(flag, Line: 0, [.. words.Select(word => EntryOf(word, flag))]);

    private static (ScalarNode Key, Node Value) EntryOf(string word, string flag)
    {
        if (word.Split('=', 2) is not [[_, ..] key, [_, ..] value])
        {
            throw new InputException($"{flag} is \"{word}\", but must be KEY=VALUE, such as rows=5.");
        }

        var place = $"{flag} {key}";
        var node = value is ['[' or '{' or '"', ..]
            ? Document.Parse(value, place)
            : new ScalarNode(place, Line: 0, value, IsQuoted: false);
        return (new(place, Line: 0, key, IsQuoted: false), node);
    }
}
