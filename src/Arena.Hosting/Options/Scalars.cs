using System.Globalization;
using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Hosting;

/// <summary>Reads single values and keys of a document, for options and tournament files alike.</summary>
internal static class Scalars
{
    /// <summary>Keys and choices match whatever their case, hyphens, underscores and spaces.</summary>
    public static bool SameWord(string a, string b) => Fold(a) == Fold(b);

    public static string Describe(bool whole, double min, double max) =>
        (whole ? "a whole number" : "a number")
        + (double.IsFinite(min), double.IsFinite(max)) switch
        {
            (true, true) => Invariant($" from {min} to {max}"),
            (true, false) => Invariant($" of at least {min}"),
            (false, true) => Invariant($" of at most {max}"),
            _ => "",
        };

    /// <summary>What was found, for a message.</summary>
    public static string Found(Node node) =>
        node switch
        {
            ScalarNode { IsNull: true } => "empty",
            ScalarNode scalar => $"\"{scalar.Text}\"",
            ListNode => "a list",
            _ => "a map",
        };

    public static bool? Flag(Node node) =>
        (node as ScalarNode)?.Text.Trim().ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => null,
        };

    /// <summary>A number within a range, or null and in <paramref name="problem"/> perhaps a hint.</summary>
    public static double? Number(Node node, double min, double max, out string problem)
    {
        problem = "";
        return
            node is ScalarNode { IsNull: false } scalar
            && Numbers.TryParse(scalar.Text, out var value, out problem)
            && value >= min
            && value <= max
            ? value
            : null;
    }

    /// <summary>Like <see cref="Number"/>, but exact over the whole range of a long.</summary>
    public static long? Whole(Node node, double min, double max, out string problem)
    {
        problem = "";
        var text = (node as ScalarNode)?.Text.Trim() ?? "";
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exact))
        {
            return exact >= min && exact <= max ? exact : null;
        }

        // "2.000" is two to some people and two thousand to others.
        if (text.Length is >= 5 and <= 7 && text[^4] is '.' or ',' && text[^3..].All(char.IsAsciiDigit))
        {
            problem = "write it with no separator";
            return null;
        }

        return Number(node, min, max, out problem) is { } value && double.IsInteger(value) && Math.Abs(value) < 1e15
            ? (long)value
            : null;
    }

    /// <summary>The message for a wrong value.</summary>
    public static string Wrong(string key, Node node, string expected, string hint) =>
        $"{node.Place}: {key} is {Found(node)}, but must be {expected}."
        + (hint.Length == 0 || hint[0] == ' ' ? hint : $" ({hint.TrimEnd('.')})");

    private static string Fold(string word) =>
        string.Concat(word.Where(c => c is not ('-' or '_' or ' '))).ToUpperInvariant();
}
