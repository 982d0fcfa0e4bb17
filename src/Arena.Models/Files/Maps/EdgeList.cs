using System.Text.RegularExpressions;

namespace Arena.Models.Files;

/// <summary>Reads a link from each line, with spaces or commas, below a header, or as NetworkX writes it.</summary>
internal sealed partial class EdgeList(string path, LinkReader links, IWarnings warnings)
{
    private static readonly Column[] UsualColumns = [Column.From, Column.To, Column.Cost, Column.Failure];

    private bool hasWarnedOfCost;

    private enum Column
    {
        Unknown,
        From,
        To,
        Cost,
        Failure,
    }

    public void Read()
    {
        var rows = SourceLine.Read(path, warnings).Where(line => !line.StartsWith("#")).Select(Row.Of).ToList();
        var separator = SeparatorOf(rows);
        string[] Cells(Row row) => CellReader.Split(row.Line, separator);
        var header = rows.Count > 1 ? Header(rows[0].Line, Cells(rows[0]), rows.Skip(1).Select(Cells)) : null;
        foreach (var row in rows.Skip(header is null ? 0 : 1))
        {
            AddLink(row, Cells(row), header);
        }

        if (rows.Exists(row => row.Attributes is not null))
        {
            warnings.Warn($"{path}: each link is read as one way. Write an undirected graph G as G.to_directed().");
        }
    }

    /// <summary>Tabs or semicolons separate the entries where they part at least three in every row.</summary>
    private static char SeparatorOf(List<Row> rows) => "\t;".FirstOrDefault(
        mark => rows.TrueForAll(row => row.Line.Text.Split(mark) is { Length: >= 3 } cells && cells.All(IsFilled)),
        HasCommas(rows) ? ',' : CellReader.Spaces);

    private static bool IsFilled(string cell) => !string.IsNullOrWhiteSpace(cell);

    /// <summary>Among spaces a comma may also be part of a name, as in 3,4, or of a number, as in 2,5.</summary>
    private static bool HasCommas(List<Row> rows)
    {
        static bool NeedsCommas(string[] words) => words is [var only] ? only.Contains(',')
            : Array.Exists(words, word => word.StartsWith(',') || word.EndsWith(','));

        // As in "New York,Boston,5". Two names such as "3,4 3,5" hold equally many commas.
        static bool HasSpaceInName(string[] words) =>
            words is [var first, var second] && first.AsSpan().Count(',') != second.AsSpan().Count(',');

        // What is quoted separates nothing.
        var lines = rows.ConvertAll(row => row.Line with { Text = Quoted().Replace(row.Line.Text, "name") });
        return lines.Exists(line => line.Text.Contains(',') && NeedsCommas(line.Words()))
            || (lines.TrueForAll(line => line.Text.AsSpan().Count(',') >= 2)
                && lines.Exists(line => HasSpaceInName(line.Words())));
    }

    private static string[] WithoutEmptyEnd(string[] cells) =>
        cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

    private static Column ColumnOf(string name) => name.ToUpperInvariant() switch
    {
        "FROM" or "SOURCE" or "SRC" or "ORIGIN" or "NODE1" or "U" => Column.From,
        "TO" or "TARGET" or "DST" or "DESTINATION" or "NODE2" or "V" => Column.To,
        "COST" or "WEIGHT" or "LENGTH" or "DISTANCE" or "TIME" or "W" => Column.Cost,
        "FAILURE" => Column.Failure,
        _ => Column.Unknown,
    };

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("""^(?<nodes>\s*\S+[\s,]+\S+?)[\s,]+\{(?<attributes>\s*(['"].*)?)\}\s*$""")]
    private static partial Regex WithAttributes();

    // NumPy's numbers are written as np.float64(2.5).
    [GeneratedRegex("""(^|,)\s*['"](?<key>[^'"]*)['"]\s*:\s*(np\.\w+\((?<value>[^)]*)\)|(?<value>[^,]*))""")]
    private static partial Regex Attribute();

    /// <summary>The columns that the first row names, or null if it is a link.</summary>
    private Column[]? Header(SourceLine line, string[] firstCells, IEnumerable<string[]> others)
    {
        var first = WithoutEmptyEnd(firstCells);
        var columns = Array.ConvertAll(first, ColumnOf);
        var unknown = Array.FindAll(first, name => ColumnOf(name) == Column.Unknown);

        // An unknown name may be meant for the cost, and "source target" is a link if another row has such a node.
        var isHeader = columns.Contains(Column.From) && columns.Contains(Column.To)
            && (unknown.Length == 0 || columns.Contains(Column.Cost))
            && (first.Length > 2 || !others.Any(cells => cells.Take(2).Any(first.Contains)));
        if (!isHeader)
        {
            return null;
        }

        foreach (var same in first.GroupBy(ColumnOf).Where(names => names.Key != Column.Unknown && names.Count() > 1))
        {
            throw line.Fault($"the columns {string.Join(" and ", same)} mean the same. Keep one of them.");
        }

        foreach (var name in unknown.Where(name => name.Length > 0))
        {
            warnings.Warn($"{path}: the column \"{name}\" is ignored.");
        }

        return columns;
    }

    private void AddLink(Row row, string[] cells, Column[]? header)
    {
        var columns = header ?? UsualColumns;
        var filled = WithoutEmptyEnd(cells);
        string? Cell(Column column) => filled.ElementAtOrDefault(Array.IndexOf(columns, column));

        // Below a header too, a link need not state its chance of failure, and attributes stand for the last columns.
        var fewest = header is null || row.Attributes is not null ? 2
            : header[^1] == Column.Failure ? header.Length - 1
            : header.Length;
        if (cells.Length < fewest || filled.Length > columns.Length
            || Cell(Column.From) is not { Length: > 0 } from || Cell(Column.To) is not { Length: > 0 } to)
        {
            var form = header is null ? "a link is: from, to, cost, chance of failure"
                : $"the header has {header.Length}";
            throw row.Line.Fault($"the row has {cells.Count(cell => cell.Length > 0)} entries, but {form}.");
        }

        if (header is not null && row.Attributes is null && Array.IndexOf(header, Column.Cost) >= filled.Length)
        {
            throw row.Line.Fault("the cost is empty.");
        }

        var (cost, failure) = row.Attributes is { } attributes ? ReadAttributes(row.Line, attributes) : default;
        links.Add(row.Line, from, to, cost ?? Cell(Column.Cost), failure ?? Cell(Column.Failure));
    }

    private (string? Cost, string? Failure) ReadAttributes(SourceLine line, string attributes)
    {
        var values = Attribute().Matches(attributes).ToLookup(
            match => match.Groups["key"].Value,
            match => match.Groups["value"].Value.Trim().Trim('\'', '"'),
            StringComparer.OrdinalIgnoreCase);
        string[] costs = [.. values["weight"], .. values["cost"]];
        if (costs.Distinct().Count() > 1)
        {
            throw line.Fault($"the link has the costs {string.Join(" and ", costs)}. Keep one 'weight' or 'cost'.");
        }

        if (costs.Length == 0 && values.Count > 0 && !hasWarnedOfCost)
        {
            warnings.Warn($"{path}, line {line.Number}: a link with no attribute 'weight' or 'cost' costs 1.");
            hasWarnedOfCost = true;
        }

        return (costs.FirstOrDefault(), values["failure"].FirstOrDefault());
    }

    /// <summary>A line, apart from the dictionary of attributes that NetworkX writes at its end.</summary>
    private readonly record struct Row(SourceLine Line, string? Attributes)
    {
        public static Row Of(SourceLine line) =>
            line.Text.Contains('{') && WithAttributes().Match(line.Text) is { Success: true, Groups: var parts }
                ? new(line with { Text = parts["nodes"].Value }, parts["attributes"].Value)
                : new(line, null);
    }
}
