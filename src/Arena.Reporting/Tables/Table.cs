namespace Arena.Reporting.Tables;

/// <summary>Plain text in columns. Each output escapes it in its own way.</summary>
internal sealed record Table(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows)
{
    /// <summary>The spaces before each column of plain text.</summary>
    public const int Padding = 2;

    /// <summary>For a page, how dark to make each cell, from 0 to 1; null for a plain table.</summary>
    public IReadOnlyList<double[]>? Shades { get; init; }

    /// <summary>The indices of the rows of the user's own learners, which each output sets off.</summary>
    public IReadOnlySet<int> OwnRows { get; init; } = new HashSet<int>();

    /// <summary>Builds a table and leaves out the columns that are empty in every row.</summary>
    public static Table Of<T>(
        string title, IEnumerable<T> items, params (Column Column, Func<T, string> Cell)[] columns)
    {
        var rows = items.ToArray();
        var kept = columns.Where(column => rows.Any(row => column.Cell(row).Length > 0)).ToArray();
        return new(
            title,
            [.. kept.Select(column => column.Column)],
            [.. rows.Select(row => kept.Select(column => Format.OneLine(column.Cell(row))).ToArray())]);
    }

    /// <summary>This table with some rows set off, given a flag for each row in order.</summary>
    public Table Marking(IEnumerable<bool> isOwn) =>
        this with { OwnRows = isOwn.Index().Where(row => row.Item).Select(row => row.Index).ToHashSet() };

    /// <summary>This table with one more row, which has these cells under their headings and no others.</summary>
    public Table WithRow(params (string Heading, string Text)[] cells)
    {
        string Under(Column column) => Array.Find(cells, cell => cell.Heading == column.Heading).Text ?? "";
        return this with { Rows = [.. Rows, [.. Columns.Select(Under)]] };
    }

    /// <summary>The title of a later part of a table, which may itself be such a part.</summary>
    public static string Continued(string title) =>
        title.EndsWith(", continued", StringComparison.Ordinal) ? title : $"{title}, continued";

    /// <summary>Cuts the table into parts of at most this many letters a line. Each repeats the first column.</summary>
    public IEnumerable<Table> Split(int width)
    {
        int WidthOf(int column) =>
            Padding + Rows.Select(row => row[column].Length).Append(Columns[column].Heading.Length).Max();
        List<List<int>> parts = [[0]];
        for (var column = 1; column < Columns.Count; column++)
        {
            if (parts[^1].Count > 1 && parts[^1].Sum(WidthOf) + WidthOf(column) > width)
            {
                parts.Add([0]);
            }

            parts[^1].Add(column);
        }

        return parts.Select((part, i) => new Table(
            i == 0 ? Title : Continued(Title),
            [.. part.Select(column => Columns[column])],
            [.. Rows.Select(row => part.Select(column => row[column]).ToArray())])
        {
            OwnRows = OwnRows,
        });
    }
}

internal sealed record Column(string Heading, bool IsNumeric)
{
    public static Column Words(string heading) => new(heading, false);

    public static Column Numbers(string heading) => new(heading, true);
}
