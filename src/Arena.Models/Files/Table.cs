using nietras.SeparatedValues;

namespace Arena.Models.Files;

/// <summary>
/// Reads named columns of a delimited table, whatever their order, case and separator, below any title.
/// </summary>
internal sealed class Table : IDisposable
{
    private const int MaxTitleLines = 50;

    private readonly string path;
    private readonly string[] columns;
    private readonly Header header;
    private readonly SepReader reader;

    // The wanted cells of the row, end to end, and where each starts.
    private readonly int[] starts;
    private char[] cells = [];
    private int nextLine;

    /// <summary>With <paramref name="keepsOthers"/>, all other named columns follow the optional one.</summary>
    public Table(TextReader text, string path, string[] columns, string optional, bool keepsOthers = false)
    {
        this.path = path;
        this.columns = columns;
        header = FindHeader(text, [.. columns, optional]);
        var others = Enumerable.Range(0, keepsOthers ? header.Names.Length : 0).Except(header.Indices)
            .Where(index => header.Names[index].Length > 0).ToList();
        OtherNames = others.ConvertAll(index => header.Names[index]);
        HasOptional = header.Indices[^1] >= 0;
        header = header with { Indices = [.. header.Indices, .. others] };
        nextLine = header.Line + 1;
        starts = new int[header.Indices.Length + 1];
        var options = new SepReaderOptions(new Sep(header.Separator))
        {
            HasHeader = false,
            Unescape = true,
            DisableColCountCheck = true,
            Trim = SepTrim.All,
        };
        try
        {
            reader = options.From(text);
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw EndlessRow();
        }
    }

    /// <summary>The headings of the other columns that are kept.</summary>
    public List<string> OtherNames { get; }

    public bool HasOptional { get; }

    /// <summary>The line on which the row starts.</summary>
    public int Line { get; private set; }

    /// <summary>A cell of the row, in the order of the columns asked for. The optional one may be empty.</summary>
    public ReadOnlySpan<char> this[int column] => cells.AsSpan(starts[column]..starts[column + 1]);

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool MoveNext()
    {
        while (Advance())
        {
            var row = reader.Current;
            Line = nextLine;
            nextLine++;
            var isEmpty = true;
            for (var index = 0; index < row.ColCount; index++)
            {
                var cell = row[index].Span;
                nextLine += cell.Count('\n');
                isEmpty &= cell.IsWhiteSpace();
                if (index >= header.Width && !cell.IsEmpty)
                {
                    throw new InputException(
                        $"{path}, line {Line}: the row has {row.ColCount} cells, but the header has {header.Width}. "
                        + $"Quote any cell that holds \"{header.Separator}\".");
                }
            }

            if (!isEmpty)
            {
                KeepCells(row);
                return true;
            }
        }

        return false;
    }

    public void Dispose() => reader.Dispose();

    private static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private void KeepCells(SepReader.Row row)
    {
        for (var column = 0; column < header.Indices.Length; column++)
        {
            var index = header.Indices[column];
            var cell = index >= 0 && index < row.ColCount ? row[index].Span.Trim() : [];
            if (cell.IsEmpty && column < columns.Length)
            {
                throw new InputException($"{path}, line {Line}: {columns[column]} is empty.");
            }

            starts[column + 1] = starts[column] + cell.Length;
            if (starts[column + 1] > cells.Length)
            {
                Array.Resize(ref cells, 2 * starts[column + 1]);
            }

            cell.CopyTo(cells.AsSpan(starts[column]));
        }
    }

    private bool Advance()
    {
        try
        {
            return reader.MoveNext();
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw EndlessRow();
        }
    }

    private InputException EndlessRow() =>
        new($"{path}: a row never ends. Look for a quotation mark that is not closed.");

    private Header FindHeader(TextReader text, string[] wanted)
    {
        var nearest = (Line: 1, Missing: columns);
        for (var line = 1; line <= MaxTitleLines && text.ReadLine() is { } written; line++)
        {
            foreach (var separator in ",;\t|")
            {
                var headings = Array.ConvertAll(written.Split(separator), heading => heading.Trim().Trim('"'));
                var names = Array.ConvertAll(headings, Fold);
                var missing = Array.FindAll(columns, column => !names.Contains(Fold(column)));
                if (missing.Length == 0)
                {
                    var indices = Array.ConvertAll(wanted, column => Array.IndexOf(names, Fold(column)));
                    return Array.Find(wanted, column => names.Count(name => name == Fold(column)) > 1) is { } twice
                        ? throw new InputException($"{path}, line {line}: there are two columns named {twice}.")
                        : new(line, separator, indices, headings);
                }

                nearest = missing.Length < nearest.Missing.Length ? (line, missing) : nearest;
            }
        }

        throw new InputException(
            $"{path}, line {nearest.Line}: the header has no column {nearest.Missing[0]}. "
            + $"It needs {string.Join(", ", columns)}.");
    }

    private sealed record Header(int Line, char Separator, int[] Indices, string[] Names)
    {
        public int Width => Names.Length;
    }
}
