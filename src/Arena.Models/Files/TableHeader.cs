namespace Arena.Models.Files;

/// <summary>The row that names a table's columns.</summary>
/// <param name="Line">The line on which it starts.</param>
/// <param name="Separator">What ends a cell, in it and in the rows below.</param>
/// <param name="Headings">Its cells.</param>
internal sealed record TableHeader(int Line, char Separator, string[] Headings)
{
    /// <summary>Room for a screenful of title, and for line breaks in the headings.</summary>
    public const int MaxLines = 200;

    /// <summary>Of more columns than this, a message names only the first and the last.</summary>
    private const int MaxNamed = 12;

    private const string Separators = ",;\t|";

    private readonly ILookup<string,
        int> byName = Headings.Index().ToLookup(cell => Fold(cell.Item), cell => cell.Index);

    /// <summary>The first row that names all the columns, with whichever separator makes it do so.</summary>
    public static TableHeader Find(List<string> lines, string path, string[] columns)
    {
        var nearest = (Line: 1, Missing: columns);
        for (var line = 1; line <= lines.Count; line++)
        {
            // A wrong separator cuts quoted headings apart, which leaves their quotation marks in the cells.
            var readings = Readings(lines, line)
                .OrderBy(header => header.Headings.Sum(heading => heading.AsSpan().Count('"')))
                .ThenByDescending(header => header.Headings.Length);
            foreach (var header in readings)
            {
                var missing = Array.FindAll(columns, column => !header.IndicesOf(column).Any());
                if (missing.Length == 0)
                {
                    return header;
                }

                nearest = missing.Length < nearest.Missing.Length ? (line, missing) : nearest;
            }
        }

        var hasLoneQuote = lines.Sum(text => text.AsSpan().Count('"')) % 2 == 1;
        throw new InputException(
            $"{path}, line {nearest.Line}: the header has no column {nearest.Missing[0]}. "
            + $"It needs {string.Join(", ", columns.Length > MaxNamed ? [columns[0], "...", columns[^1]] : columns)}."
            + (hasLoneQuote ? " Look for a quotation mark that is not closed." : ""));
    }

    /// <summary>
    /// The columns of this name, whatever their case, spaces and punctuation. A name such as "cost or reward" stands
    /// for the first of those that a column has.
    /// </summary>
    public IEnumerable<int> IndicesOf(string column) =>
        column.Split(" or ").Select(name => byName[Fold(name)]).FirstOrDefault(found => found.Any()) ?? [];

    /// <summary>A name without what headings may differ in.</summary>
    public static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static IEnumerable<TableHeader> Readings(List<string> lines, int line)
    {
        foreach (var separator in Separators)
        {
            using var rest = lines.Skip(line - 1).GetEnumerator();
            var row = new CellReader(rest, separator, line);
            if (row.MoveNext() && !row.HasOpenQuote)
            {
                yield return new(line, separator, row.ToArray());
            }
        }
    }
}
