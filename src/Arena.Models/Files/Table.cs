namespace Arena.Models.Files;

/// <summary>
/// Reads named columns of a delimited table, whatever their order, case and separator, below any title.
/// </summary>
internal sealed class Table : IDisposable
{
    private readonly string path;
    private readonly string[] required;
    private readonly TableHeader header;
    private readonly IEnumerator<string> lines;
    private readonly CellReader row;

    /// <summary>For each column asked for, its place in a row, or -1.</summary>
    private readonly int[] indices;

    private readonly bool endsWithRequired;
    private (int Line, int Width)? firstRow;

    /// <summary>The columns are numbered in this order: the required, the optional one, and all others.</summary>
    public Table(TextReader text, string path, string[] required, string optional)
    {
        this.path = path;
        this.required = required;
        var top = LinesOf(text).Take(TableHeader.MaxLines).ToList();
        header = TableHeader.Find(top, path, required);
        int[] named = [.. required.Append(optional).Select(IndexOf)];
        var others = Enumerable.Range(0, header.Headings.Length).Except(named).ToList();
        indices = [.. named, .. others];
        OtherNames = others.ConvertAll(index => header.Headings[index]);
        endsWithRequired = named.SkipLast(1).Contains(header.Headings.Length - 1);
        lines = top.Skip(header.Line - 1).Concat(LinesOf(text)).GetEnumerator();
        row = new CellReader(lines, header.Separator, header.Line);
        row.MoveNext();
    }

    /// <summary>The headings of the other columns.</summary>
    public List<string> OtherNames { get; }

    /// <summary>Whether a row may leave the cell of a required column empty.</summary>
    public bool AllowsEmptyCells { get; init; }

    public bool HasOptional => indices[required.Length] >= 0;

    /// <summary>The line on which the row starts. Before the first row, it is that of the header.</summary>
    public int Line => row.Line;

    /// <summary>A cell of the row.</summary>
    public ReadOnlySpan<char> this[int column] =>
        indices[column] is >= 0 and var index && index < row.Count ? row[index] : [];

    /// <summary>Whether the header has a column of this name.</summary>
    public bool Has(string column) => header.IndicesOf(column).Any();

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool MoveNext()
    {
        while (row.MoveNext())
        {
            row.RefuseOpenQuote(path);
            if (FilledWidth() > 0)
            {
                RefuseShift();
                RefuseEmptyCells();
                return true;
            }
        }

        return false;
    }

    public void Dispose() => lines.Dispose();

    private static IEnumerable<string> LinesOf(TextReader text)
    {
        while (text.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private int IndexOf(string column) => header.IndicesOf(column).ToArray() switch
    {
        [] => -1,
        [var only] => only,
        _ => throw new InputException($"{path}, line {header.Line}: there are two columns named {column}."),
    };

    /// <summary>The number of cells up to the last that is not empty.</summary>
    private int FilledWidth()
    {
        var width = row.Count;
        while (width > 0 && row[width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    /// <summary>A cell too many would put the later ones under the wrong headings.</summary>
    private void RefuseShift()
    {
        if (FilledWidth() > header.Headings.Length)
        {
            throw TooWide(Line, row.Count);
        }

        // Where the last cell may be empty, a cell too many looks like a separator at the end of the line.
        // Such a separator is believed only if every row has it.
        var width = Math.Max(row.Count, header.Headings.Length);
        var first = firstRow ??= (Line, width);
        if ((AllowsEmptyCells || !endsWithRequired) && width != first.Width)
        {
            throw width < first.Width ? TooWide(first.Line, first.Width) : TooWide(Line, width);
        }
    }

    private InputException TooWide(int line, int count) => new(
        $"{path}, line {line}: the row has {count} cells, but the header has {header.Headings.Length}. "
        + $"Quote any cell that holds \"{header.Separator}\".");

    private void RefuseEmptyCells()
    {
        for (var column = 0; column < required.Length && !AllowsEmptyCells; column++)
        {
            if (this[column].IsEmpty)
            {
                throw new InputException($"{path}, line {Line}: {required[column]} is empty.");
            }
        }
    }
}
