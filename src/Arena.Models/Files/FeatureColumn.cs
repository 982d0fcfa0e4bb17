using System.Text.RegularExpressions;
using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>A column of a table of features. Once all its cells are read, it tells if it holds remarks.</summary>
/// <param name="path">The file.</param>
/// <param name="name">The heading.</param>
/// <param name="marks">Told of each number.</param>
internal sealed partial class FeatureColumn(string path, string name, DecimalMarks marks)
{
    private readonly HashSet<string> texts = [];
    private int numbers;
    private bool hasUnusedText;
    private string? firstFault;

    public string Name => name;

    /// <summary>
    /// Whether it has more different texts than it has numbers. So neither a typo nor a repeated "n/a" makes remarks
    /// of a column of numbers. Rows that the model does not use count only where the others are empty.
    /// </summary>
    public bool HoldsRemarks => texts.Count + numbers > 0 ? texts.Count > numbers : hasUnusedText;

    /// <summary>Whether a heading is none, or the stand-in for none that pandas or R gives the rows' numbers.</summary>
    public static bool IsUnnamed(string heading) => Unnamed().IsMatch(heading);

    /// <summary>The cell's number. That of any other cell is 0, and <see cref="RefuseText"/> will name it.</summary>
    public double Read(ReadOnlySpan<char> cell, int line)
    {
        if (cell.IsEmpty)
        {
            return 0;
        }

        if (TryParse(cell, out var value, out var hint))
        {
            marks.SeeCost(cell, line);
            numbers++;
            return value;
        }

        firstFault ??= $"{path}, line {line}: {name} is \"{cell}\", but must be a finite number"
            + (hint.Length > 0 ? $": {hint}." : ". Only a column that is mostly text is taken for remarks.");
        if (MistypedNumber().IsMatch(cell))
        {
            numbers++;
        }
        else
        {
            texts.Add(cell.ToString());
        }

        return 0;
    }

    /// <summary>Notes a cell of a row that the model does not use.</summary>
    public void PassOver(ReadOnlySpan<char> cell) => hasUnusedText |= !cell.IsEmpty && !TryParse(cell, out _, out _);

    public void RefuseText()
    {
        if (firstFault is not null)
        {
            throw new InputException(firstFault);
        }
    }

    private static bool TryParse(ReadOnlySpan<char> cell, out double value, out string hint)
    {
        if (!bool.TryParse(cell, out var truth))
        {
            return Numbers.TryParse(cell, out value, out hint);
        }

        value = truth ? 1 : 0;
        hint = "";
        return true;
    }

    [GeneratedRegex(@"^(|Unnamed: [0-9.]+|\.\.\.[0-9]+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unnamed();

    // Such as 1o5, 1.2.3, 1,234, 5 km, $5 and NaN, but neither "2nd floor" nor a date.
    [GeneratedRegex(
        @"^[-+−]?(\p{Sc}?[.,]?\d(?>[\d.,'\s]*)\D{0,3}\d*|nan|inf|infinity|∞)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MistypedNumber();
}
