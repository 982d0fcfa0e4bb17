using System.Collections;
using System.Globalization;
using System.Text.Json;
using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>
/// Turns options written in C# into the map that <c>with:</c> would give, to be checked in the same way.
/// </summary>
internal static class OptionObject
{
    /// <summary>Deeper than any option goes. It stops an object that holds itself.</summary>
    private const int MaxDepth = 8;

    /// <param name="options">An object such as <c>new { rows = 3 }</c>, a dictionary, or null.</param>
    /// <param name="place">What messages call it.</param>
    public static MapNode? ToMap(object? options, string place) => options is null
        ? null
        : ToNode(options, place, depth: 0) as MapNode ?? throw new InputException(
            $"{place}: the options are a {options.GetType().Name}, but must be a dictionary or an object "
            + "such as new { rows = 3 }.");

    private static Node ToNode(object? value, string place, int depth)
    {
        ScalarNode Text(string text) => new(place, Line: 0, text, IsQuoted: true);
        ScalarNode Word(string word) => new(place, Line: 0, word, IsQuoted: false);
        Node Inner(object? item) => ToNode(item, place, depth + 1);
        return value switch
        {
            _ when depth > MaxDepth => throw new InputException($"{place}: the options nest too deeply."),
            null => Word("null"),
            bool flag => Word(flag ? "true" : "false"),
            FileSystemInfo file => Text(file.FullName),
            string or char or Enum => Text($"{value}"),
            JsonElement scalar => Word(scalar.GetRawText()),
            IConvertible number => Word(number.ToString(CultureInfo.InvariantCulture)),
            IDictionary map => new MapNode(
                place, Line: 0, [.. map.Keys.Cast<object>().Select(key => (Text($"{key}"), Inner(map[key])))]),
            IEnumerable list => new ListNode(place, Line: 0, [.. list.Cast<object?>().Select(Inner)]),
            _ => Inner(value.GetType().GetProperties().ToDictionary(key => key.Name, key => key.GetValue(value))),
        };
    }
}
