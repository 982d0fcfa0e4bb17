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
        var hasCommas = HasCommas(rows);
        string[] Cells(Row row) => hasCommas ? CommaCells(row) : row.Line.Words();
        var header = rows.Count > 1 ? Header(Cells(rows[0]), rows.Skip(1).Select(Cells)) : null;
        foreach (var row in rows.Skip(header is null ? 0 : 1))
        {
            AddLink(row, Cells(row), header);
        }

        if (rows.Exists(row => row.Attributes is not null))
        {
            warnings.Warn($"{path}: each link is read as one way. Write an undirected graph G as G.to_directed().");
        }
    }

    /// <summary>Among spaces a comma may also be part of a name, as in 3,4, or of a number, as in 2,5.</summary>
    private static bool HasCommas(List<Row> rows)
    {
        static bool NeedsCommas(string[] words) => words is [var only] ? only.Contains(',')
            : Array.Exists(words, word => word.StartsWith(',') || word.EndsWith(','));

        // As in "New York,Boston,5". Two names such as "3,4 3,5" hold equally many commas.
        static bool HasSpaceInName(string[] words) =>
            words is [var first, var second] && first.AsSpan().Count(',') != second.AsSpan().Count(',');

        return rows.Exists(row => row.Line.Text.Contains(',') && NeedsCommas(row.Line.Words()))
            || (rows.TrueForAll(row => row.Line.Text.AsSpan().Count(',') is 2 or 3)
                && rows.Exists(row => HasSpaceInName(row.Line.Words())));
    }

    private static string[] CommaCells(Row row) => Array.ConvertAll(
        row.Line.Text.TrimEnd().TrimEnd(',').Split(',', StringSplitOptions.TrimEntries),
        cell => cell is ['"', .. var quoted, '"'] ? quoted : cell);

    private static Column ColumnOf(string name) => name.ToUpperInvariant() switch
    {
        "FROM" or "SOURCE" or "SRC" or "ORIGIN" or "NODE1" or "U" => Column.From,
        "TO" or "TARGET" or "DST" or "DESTINATION" or "NODE2" or "V" => Column.To,
        "COST" or "WEIGHT" or "LENGTH" or "DISTANCE" or "TIME" or "W" => Column.Cost,
        "FAILURE" => Column.Failure,
        _ => Column.Unknown,
    };

    /// <summary>The columns that the first row names, or null if it is a link.</summary>
    private static Column[]? Header(string[] first, IEnumerable<string[]> others)
    {
        var columns = Array.ConvertAll(first, ColumnOf);
        var namesColumns = columns.Contains(Column.From) && columns.Contains(Column.To)
            && !columns.Contains(Column.Unknown) && columns.Distinct().Count() == columns.Length;

        // "source target" alone is a link if another row has one of these nodes.
        return namesColumns && (first.Length > 2 || !others.Any(cells => cells.Take(2).Any(first.Contains)))
            ? columns
            : null;
    }

    [GeneratedRegex("""^(?<nodes>\s*\S+[\s,]+\S+?)[\s,]+\{(?<attributes>\s*(['"].*)?)\}\s*$""")]
    private static partial Regex WithAttributes();

    // NumPy's numbers are written as np.float64(2.5).
    [GeneratedRegex("""(^|,)\s*['"](?<key>[^'"]*)['"]\s*:\s*(np\.\w+\((?<value>[^)]*)\)|(?<value>[^,]*))""")]
    private static partial Regex Attribute();

    private void AddLink(Row row, string[] cells, Column[]? header)
    {
        var columns = header ?? UsualColumns;
        string? Cell(Column column) => cells.ElementAtOrDefault(Array.IndexOf(columns, column));
        if (cells.Length > columns.Length || Cell(Column.From) is not { Length: > 0 } from
            || Cell(Column.To) is not { Length: > 0 } to)
        {
            var form = header is null ? "from, to, cost, chance of failure" : string.Join(", ", header);
            throw row.Line.Fault($"the row has {cells.Count(cell => cell.Length > 0)} entries, but a link is: {form}.");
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
