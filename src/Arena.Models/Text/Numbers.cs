using System.Globalization;

namespace Arena.Models.Text;

/// <summary>Reads numbers as people write them, in every locale: 0.4, 4e-1, 0,4, 2/5 and 40%.</summary>
internal static class Numbers
{
    /// <summary>Reads a finite number. <paramref name="problem"/> may say why the text is none.</summary>
    public static bool TryParse(string text, out double value, out string problem)
    {
        text = text.Trim().Replace('\u2212', '-');
        var ambiguous =
            text.TrimStart('-').Split(',') is [{ Length: >= 1 and <= 3 } whole, { Length: 3 }] && whole[0] != '0';
        problem = ambiguous
            ? "its comma could mark decimals or thousands; write it with a point, or with no separator"
            : "";
        value =
            ambiguous ? double.NaN
            : text.EndsWith('%') ? Plain(text[..^1]) / 100
            : text.Split('/') is [var above, var below] ? Plain(above) / Plain(below)
            : Plain(text);
        return double.IsFinite(value);
    }

    /// <summary>The same, without making a string of a plain number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, out string problem)
    {
        problem = "";
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            ? double.IsFinite(value)
            : TryParse(text.ToString(), out value, out problem);
    }

    private static double Plain(string text) =>
        double.TryParse(text.Trim().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : double.NaN;
}
