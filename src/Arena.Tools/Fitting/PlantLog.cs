using System.Text.RegularExpressions;
using Arena.Models.Files;
using Arena.Models.Text;

namespace Arena.Tools.Fitting;

/// <summary>
/// Reads a log of states and inputs, one row at a time. Its columns are x1, x2, ... and u1, u2, ..., or have the
/// plant's own names. A row follows the one before, within the optional column episode.
/// </summary>
internal static partial class PlantLog
{
    /// <summary>What loggers, pandas, R and spreadsheets write where they have no value.</summary>
    private static readonly string[] Gaps = ["", "nan", "na", "n/a", "#n/a", "null", "none"];

    /// <summary>Is given [x; u] of a row, and x of the next.</summary>
    public delegate void StepHandler(ReadOnlySpan<double> stateAndInput, ReadOnlySpan<double> next);

    /// <summary>Hands over each step that has all its values, and warns of any others.</summary>
    public static void Read(
        string path, PositiveProblem problem, PositiveLabels labels, StepHandler add, IWarnings warnings)
    {
        var n = problem.StateCount;
        var columns = ColumnsOf(problem, labels);
        using var text = TextFile.Open(path, warnings);
        using var table = new Table(text, path, columns, optional: "episode") { AllowsEmptyCells = true };
        if (table.OtherNames.Find(StateOrInput().IsMatch) is { } stray)
        {
            throw new InputException($"{path}, line {table.Line}: the log has the column {stray}, but the plant has "
                + $"the states x1 to x{n} and {problem.InputCount} inputs.");
        }

        var marks = new DecimalMarks(path);
        var last = new double[columns.Length];
        var row = new double[columns.Length];
        string? episode = null;
        var skipped = (Count: 0L, FirstLine: 0);
        while (table.MoveNext())
        {
            for (var k = 0; k < row.Length; k++)
            {
                row[k] = NumberIn(table, k, path, columns[k]);
                marks.SeeCost(table[k], table.Line);
            }

            // A spreadsheet may name an episode only in its first row.
            if (episode is null || !(table[row.Length].IsEmpty || table[row.Length].SequenceEqual(episode)))
            {
                episode = table[row.Length].ToString();
            }
            else if (last.AsSpan().Contains(double.NaN) || row.AsSpan(0, n).Contains(double.NaN))
            {
                skipped = (skipped.Count + 1, skipped.Count == 0 ? table.Line : skipped.FirstLine);
            }
            else
            {
                add(last, row.AsSpan(0, n));
            }

            (last, row) = (row, last);
        }

        marks.RefuseAmbiguity();
        if (skipped.Count > 0)
        {
            warnings.Warn($"{path}: {skipped.Count} steps lack a value and are left out. The first ends on line "
                + $"{skipped.FirstLine}.");
        }
    }

    /// <summary>The plant's own names serve too, if no two of them could be taken for each other.</summary>
    private static string[] ColumnsOf(PositiveProblem problem, PositiveLabels labels)
    {
        string[] NamesBy(PositiveLabels names) =>
        [
            .. Enumerable.Range(0, problem.StateCount).Select(names.State),
            .. Enumerable.Range(0, problem.InputCount).Select(names.Input),
        ];
        var numbered = NamesBy(new());
        string[] either =
            [.. numbered.Zip(NamesBy(labels), (number, own) => number == own ? own : $"{number} or {own}")];
        var headings = either.SelectMany(column => column.Split(" or ")).Select(TableHeader.Fold).ToList();
        return headings.Distinct().Count() == headings.Count ? either : numbered;
    }

    /// <summary>NaN for a gap.</summary>
    private static double NumberIn(Table table, int column, string path, string name)
    {
        if (Numbers.TryParse(table[column], out var value, out var problem))
        {
            return value;
        }

        return Gaps.Contains(table[column].ToString(), StringComparer.OrdinalIgnoreCase)
            ? double.NaN
            : throw new InputException(
            $"{path}, line {table.Line}: {name} is \"{table[column]}\", but must be a finite "
                + $"number{(problem.Length > 0 ? $"; {problem}." : ".")}");
    }

    [GeneratedRegex(@"^[xu][ _]?[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex StateOrInput();
}
