using System.Text.RegularExpressions;

namespace Arena.Models.Files;

/// <summary>Watches the numbers of one file. Where some have a decimal comma, a cost of 1.200 may mean 1200.</summary>
internal sealed partial class DecimalMarks(string path)
{
    private (int Line, string Text)? comma;
    private (int Line, string Text)? grouped;

    /// <summary>Notes a number that cannot be in the thousands.</summary>
    public void SeeProbability(ReadOnlySpan<char> number, int line)
    {
        if (comma is null && number.Contains(','))
        {
            comma = (line, number.ToString());
        }
    }

    public void SeeCost(ReadOnlySpan<char> number, int line)
    {
        SeeProbability(number, line);
        if (grouped is null && number is [_, .., '.', _, _, _] && Thousands().IsMatch(number))
        {
            grouped = (line, number.ToString());
        }
    }

    public void RefuseAmbiguity()
    {
        if (comma is { } decimals && grouped is { } cost)
        {
            throw new InputException(
                $"{path}, line {cost.Line}: the number \"{cost.Text}\" is ambiguous, as \"{decimals.Text}\" on line "
                + $"{decimals.Line} has a decimal comma. Its point could mark decimals or thousands; "
                + "use one decimal mark in the file, and no separator of thousands.");
        }
    }

    [GeneratedRegex(@"^\+?[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex Thousands();
}
