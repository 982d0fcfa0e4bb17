using System.Globalization;
using System.Text;
using Arena.Reporting.Ranking;

namespace Arena.Reporting.Tables;

/// <summary>Numbers and names as text, the same in every locale.</summary>
internal static class Format
{
    public const string Missing = "-";

    /// <summary>A sentence with more names than this is hard to read, and the table has them all.</summary>
    private const int MaxNames = 3;

    /// <summary>Ends that are further apart than this factor span the best and the worst learner of a suite.</summary>
    private const double WidestRatioRange = 30;

    /// <summary>At least three significant digits.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => Missing,
        0 => "0",
        < 1e-3 or >= 1e7 => Text(value, "0.##e0"),
        < 0.09995 => Text(value, "G3"),
        < 0.9995 => Text(value, "0.000"),
        < 9.995 => Text(value, "0.00"),
        < 99.95 => Text(value, "0.0"),
        _ => Text(value, "#,0"),
    };

    public static string Count(double value) => Text(value, "#,0");

    public static string Count(double value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    public static string CountIfAny(double value) => double.IsNaN(value) ? "" : Count(value);

    public static string Families(int count) => count == 1 ? "1 family" : $"{Count(count)} families";

    /// <summary>Marks an average or a name that covers fewer environments than the others beside it.</summary>
    public static string Covering(string text, int covered, int all) =>
        covered < all && text != Missing ? $"{text} ({Count(covered)} of {Count(all)})" : text;

    public static string YesOrNo(bool holds) => holds ? "yes" : "no";

    /// <summary>A position, with = after it if it is shared, and else with ? if it is provisional.</summary>
    public static string Rank(Placing? placing) => placing switch
    {
        null => Missing,
        { IsLevel: true } => $"{Count(placing.Position)}=",
        { Tied: true } => $"{Count(placing.Position)}?",
        _ => Count(placing.Position),
    };

    /// <summary>Names as in a sentence: a, b and c.</summary>
    public static string Listed(IReadOnlyList<string> names) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    /// <summary>The first few names, and the number of the others.</summary>
    public static string FirstFew(IReadOnlyList<string> names) => names.Count > MaxNames + 1
        ? Listed([.. names.Take(MaxNames), $"{Count(names.Count - MaxNames)} more"])
        : Listed(names);

    public static string Fixed(double value) => double.IsFinite(value) ? Text(value, "0.00") : Missing;

    /// <summary>Only none is 0% and only all is 100%.</summary>
    public static string Percent(double share) => share switch
    {
        double.NaN => Missing,
        > 0 and < 0.005 => "<1%",
        >= 0.995 and < 1 => ">99%",
        _ => Text(share, "0%"),
    };

    public static string Range(Estimate estimate) =>
        double.IsNaN(estimate.Low) ? Missing : $"{Number(estimate.Low)} to {Number(estimate.High)}";

    /// <summary>The interval of a ratio, unless it is too wide to say anything.</summary>
    public static string RatioRange(Estimate ratio) => IsTooWide(ratio) ? "too wide" : Range(ratio);

    public static bool IsTooWide(Estimate ratio) => ratio.High > WidestRatioRange * ratio.Low;

    public static string Text(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Stands for a letter that a font lacks.</summary>
    public static string CodePoint(Rune letter) => FormattableString.Invariant($"<U+{letter.Value:X4}>");

    /// <summary>Replaces control characters, which would break a line, an XML file or a terminal.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter));
}
