using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>Turns options that are given as text into the map that a file would give. A value is YAML.</summary>
internal static class OptionText
{
    public static MapNode? ToMap(IReadOnlyDictionary<string, string> options, string place) => options.Count == 0
        ? null
        : new(place, Line: 0, [.. options.Select(option => (Word(option.Key, place), NodeOf(option.Value, place)))]);

    private static ScalarNode Word(string text, string place) => new(place, Line: 0, text, IsQuoted: false);

    private static Node NodeOf(string text, string place) =>
        text is ['[' or '{' or '"', ..] ? Document.Parse(text, place) : Word(text, place);
}
