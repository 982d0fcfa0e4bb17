namespace Arena.Models.Files;

/// <summary>Reads a road network in the TNTP format. A link costs its free-flow time.</summary>
internal static class TntpFile
{
    /// <summary>The free-flow time follows the two nodes, the capacity and the length.</summary>
    private const int UsualTimeColumn = 4;

    private const string TimeHeading = "FREEFLOWTIME";

    public static Network Read(string path, Func<double> failure, IWarnings warnings)
    {
        var reader = new LinkReader(path, failure) { CostName = "the free-flow time" };
        var nodes = new SortedSet<int>();
        var firstThrough = 1;
        var comments = new List<SourceLine>();
        (int Line, int Width, int TimeColumn)? firstRow = null;
        SourceLine? promise = null;
        foreach (var line in SourceLine.Read(path, warnings))
        {
            var value = line.Text[(line.Text.IndexOf('>') + 1)..];
            if (line.StartsWith("<FIRST THRU NODE>"))
            {
                firstThrough = line.Index(value, "the first through node", int.MaxValue);
            }
            else if (line.StartsWith("<NUMBER OF LINKS>"))
            {
                promise = line with { Text = value };
            }
            else if (line.StartsWith("~"))
            {
                comments.Add(line with { Text = line.Text.Trim().TrimStart('~') });
            }
            else if (!line.StartsWith("<") && Cells(line, CellReader.Spaces) is [_, ..] row)
            {
                var (firstLine, width, timeColumn) =
                    firstRow ??= (line.Number, row.Length, TimeColumn(comments, row.Length));
                if (row.Length <= timeColumn)
                {
                    throw line.Fault(
                        $"the row has {row.Length} entries, but the free-flow time is entry {timeColumn + 1}.");
                }

                if (row.Length != width)
                {
                    throw line.Fault($"the row has {row.Length} entries, but that on line {firstLine} has {width}.");
                }

                var from = line.Index(row[0], "the first node", int.MaxValue);
                var to = line.Index(row[1], "the second node", int.MaxValue);
                nodes.UnionWith([from, to]);
                reader.Add(line, $"{from}", $"{to}", row[timeColumn], failure: null);
            }
        }

        var links = reader.Finish();
        if (promise is { } count
            && count.Index(count.Text, "the number of links", ModelLimits.MostOutcomes) != links.Count)
        {
            throw count.Fault($"the header promises {count.Text.Trim()} links, but {links.Count} follow.");
        }

        return new(path, [.. nodes.Select(node => $"{node}")], links)
        {
            Zones = nodes.Where(node => node < firstThrough).Select(node => $"{node}").ToHashSet(),
        };
    }

    /// <summary>
    /// The header is a comment. Its headings may hold spaces, so spaces separate them only if that gives one for each
    /// entry of a row.
    /// </summary>
    private static int TimeColumn(List<SourceLine> comments, int width) => comments
        .Where(comment => Letters(comment.Text).Contains(TimeHeading, StringComparison.Ordinal))
        .Select(comment =>
            Cells(comment, CellReader.Spaces) is var words && words.Length == width ? words : Cells(comment, '\t'))
        .Select(headings => Array.FindIndex(headings, IsTime))
        .LastOrDefault(column => column >= 2, UsualTimeColumn);

    private static bool IsTime(string heading) => Letters(heading).StartsWith(TimeHeading, StringComparison.Ordinal);

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetter)).ToUpperInvariant();

    private static string[] Cells(SourceLine line, char separator) => Array.FindAll(
        CellReader.Split(line with { Text = line.Text.Replace(';', ' ') }, separator), cell => cell.Length > 0);
}
