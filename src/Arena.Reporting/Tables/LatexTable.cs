namespace Arena.Reporting.Tables;

/// <summary>A table as LaTeX that needs no package, in as many parts as it takes to fit an article's page.</summary>
internal static class LatexTable
{
    /// <summary>In ems of the footnote size, an article's line is 38.9 to 40.6 wide, by its type size.</summary>
    private const double LineWidth = 38.5;

    /// <summary>In ems, on each side of a column.</summary>
    private const double Padding = 0.4;

    /// <summary>In ems. Wider cells wrap, so that a rank, a name and any third column fit one line.</summary>
    private const double WidestCell = 14;

    /// <summary>In ems. A caption's type is larger, so a longer word would leave the line.</summary>
    private const double WidestCaptionWord = 26;

    /// <summary>An article's page holds 45 lines of the footnote size or more, less the caption and headings.</summary>
    private const int MaxLines = 36;

    /// <summary>
    /// LaTeX stops with an error when some 50 tables wait for a page. Each adds two to TeX's count of dead cycles.
    /// </summary>
    private const string MakeRoom = @"\ifnum\deadcycles>30 \clearpage\fi % if many tables are waiting for a page";

    /// <summary>A bold letter is up to this many times as wide as the plain one.</summary>
    private const double BoldWidening = 1.2;

    /// <summary>The first part gets the label, if there is one.</summary>
    public static string Of(Table table, string? label = null)
    {
        double[] widths = [.. Enumerable.Range(0, table.Columns.Count).Select(column => WidthOf(table, column))];
        Row Wrap(IEnumerable<string> cells, bool isBold) => new(
            [.. cells.Select((cell, column) => Wrapping.Lines(cell, widths[column], text => WidthOf(text, isBold)))],
            isBold);
        var headings = Wrap(table.Columns.Select(column => column.Heading), isBold: false);
        var pages = Pages(table.Rows.Select((cells, row) => Wrap(cells, table.OwnRows.Contains(row))));
        var parts = ColumnGroups(table, widths).SelectMany(_ => pages, (columns, rows) => (columns, rows));
        return string.Join('\n', parts.Select((part, index) =>
        {
            string Line(Row row, char anchor) => string.Join(" & ", part.columns.Select(column =>
                (row.IsBold ? @"\bfseries " : "") + Cell(row.Cells[column], table.Columns[column], anchor))) + @" \\";
            var alignment = string.Concat(part.columns.Select(column => Alignment(table.Columns[column])));
            string[] lines =
            [
                MakeRoom,
                @"\begin{table}[htbp]",
                @"\centering\footnotesize\frenchspacing\setlength{\tabcolsep}{" + Format.Text(Padding, "0.#") + "em}",
                $@"\caption{{{Caption(index == 0 ? table.Title : Table.Continued(table.Title))}}}"
                    + (index == 0 && label is not null ? $@"\label{{{label}}}" : ""),
                @"\smallskip",
                $@"\begin{{tabular}}{{{alignment}}}",
                @"\hline",
                Line(headings, 'b'),
                @"\hline",
                .. part.rows.Select(row => Line(row, 't')),
                @"\hline",
                @"\end{tabular}",
                @"\end{table}",
            ];
            return string.Join('\n', lines) + '\n';
        }));
    }

    /// <summary>A column is as wide as its cells and the words of its heading.</summary>
    private static double WidthOf(Table table, int column)
    {
        var cells = table.Rows.Select((cells, row) => WidthOf(cells[column], table.OwnRows.Contains(row)));
        var words = table.Columns[column].Heading.Split(' ').Select(LatexText.WidthOf);
        return Math.Min(WidestCell, cells.Concat(words).Max());
    }

    private static double WidthOf(string text, bool isBold) => LatexText.WidthOf(text) * (isBold ? BoldWidening : 1);

    /// <summary>The columns of each part. All parts repeat the name of a row, and the rank before it.</summary>
    private static List<List<int>> ColumnGroups(Table table, double[] widths)
    {
        var repeated = Math.Min(widths.Length, table.Columns is [{ Heading: "Rank" }, ..] ? 2 : 1);
        List<List<int>> groups = [[.. Enumerable.Range(0, repeated)]];
        for (var column = repeated; column < widths.Length; column++)
        {
            var width = groups[^1].Append(column).Sum(shown => widths[shown] + (2 * Padding));
            if (width > LineWidth)
            {
                groups.Add([.. Enumerable.Range(0, repeated)]);
            }

            groups[^1].Add(column);
        }

        return widths.Length == 0 ? [] : groups;
    }

    private static List<List<Row>> Pages(IEnumerable<Row> rows)
    {
        static int Height(Row row) => row.Cells.Max(cell => cell.Count);
        List<List<Row>> pages = [[]];
        foreach (var row in rows)
        {
            if (pages[^1].Count > 0 && pages[^1].Sum(Height) + Height(row) > MaxLines)
            {
                pages.Add([]);
            }

            pages[^1].Add(row);
        }

        return pages;
    }

    private static char Alignment(Column column) => column.IsNumeric ? 'r' : 'l';

    /// <summary>The anchor is t to align a cell's top line with its row, or b for its bottom line.</summary>
    private static string Cell(List<string> lines, Column column, char anchor)
    {
        var text = string.Join(@"\\", lines.Select(LatexText.Escape));
        return lines.Count == 1
            ? text
            : $@"\begin{{tabular}}[{anchor}]{{@{{}}{Alignment(column)}@{{}}}}{text}\end{{tabular}}";
    }

    private static string Caption(string title)
    {
        var words = title.Split(' ').SelectMany(word => Wrapping.Lines(word, WidestCaptionWord, LatexText.WidthOf))
            .ToArray();

        // Lines of a few long words cannot be justified, and LaTeX would let them run into the margin.
        var isRagged = words.Any(word => LatexText.WidthOf(word) > WidestCaptionWord / 3);
        return (isRagged ? @"\protect\raggedright " : "") + string.Join(' ', words.Select(LatexText.Escape));
    }

    /// <summary>The lines of each cell.</summary>
    private sealed record Row(List<string>[] Cells, bool IsBold);
}
