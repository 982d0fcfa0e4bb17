namespace Arena.Reporting.Tables;

/// <summary>Plain text in columns. Each output escapes it in its own way.</summary>
internal sealed record Table(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows)
{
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
}

internal sealed record Column(string Heading, bool IsNumeric)
{
    public static Column Words(string heading) => new(heading, false);

    public static Column Numbers(string heading) => new(heading, true);
}
