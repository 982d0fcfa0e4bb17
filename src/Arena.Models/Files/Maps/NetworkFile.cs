using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Reads a network from a TNTP file, a table of links or a plain edge list.</summary>
internal static class NetworkFile
{
    /// <summary>In a TNTP file the free-flow time follows the two nodes, the capacity and the length.</summary>
    private const int UsualTimeColumn = 4;

    /// <summary>Reads the network, in which links that state no chance of failure draw one from the function.</summary>
    public static Network Read(string path, Func<double> failure, IWarnings warnings)
    {
        var text = TextFile.Read(path, warnings);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".TNTP" => Tntp(text, path, failure),
            ".CSV" or ".TSV" => Of(path, [.. TableLinks(text, path, failure)]),
            _ => Of(path, [.. SourceLine.Split(text, path).Where(line => !line.StartsWith("#"))
                .Select(line => LinkOf(line, line.Words(), failure))]),
        };
    }

    private static Network Of(string path, Link[] links) =>
        new(path, [.. links.SelectMany(link => new[] { link.From, link.To }).Distinct()], links);

    private static IEnumerable<Link> TableLinks(string text, string path, Func<double> failure) =>
        Table.Rows(text, path, ["from", "to", "cost"], optional: "failure").Select(row =>
            LinkOf(new(path, row.Line, ""), row.Cells[^1].Length > 0 ? row.Cells : row.Cells[..^1], failure));

    private static Link LinkOf(SourceLine line, string[] cells, Func<double> failure) => cells.Length is >= 2 and <= 4
        ? new(
            cells[0],
            cells[1],
            cells.Length > 2 ? line.Nonnegative(cells[2], "the cost") : 1,
            cells.Length > 3 ? line.Probability(cells[3], "the chance of failure") : failure())
        : throw line.Fault($"the row has {cells.Length} entries, but a link is: from, to, cost, chance of failure.");

    private static Network Tntp(string text, string path, Func<double> failure)
    {
        var links = new List<Link>();
        var nodes = new SortedSet<int>();
        var firstThrough = 1;
        var timeColumn = UsualTimeColumn;
        SourceLine? promise = null;
        foreach (var line in SourceLine.Split(text, path))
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
                var names = line.Text.Trim().TrimStart('~').Split('\t', StringSplitOptions.RemoveEmptyEntries)
                    .Where(name => !string.IsNullOrWhiteSpace(name))
                    .Select(name => string.Concat(name.Where(char.IsLetter)).ToUpperInvariant()).ToList();
                var named = names.FindIndex(name => name.StartsWith("FREEFLOWTIME", StringComparison.Ordinal));
                timeColumn = named >= 2 ? named : timeColumn;
            }
            else if (!line.StartsWith("<") && (line with { Text = line.Text.Replace(';', ' ') }).Words() is [_, ..] row)
            {
                if (row.Length <= timeColumn)
                {
                    throw line.Fault(
                        $"the row has {row.Length} entries, but the free-flow time is entry {timeColumn + 1}.");
                }

                var from = line.Index(row[0], "the first node", int.MaxValue);
                var to = line.Index(row[1], "the second node", int.MaxValue);
                nodes.UnionWith([from, to]);
                links.Add(new($"{from}", $"{to}", line.Nonnegative(row[timeColumn], "the free-flow time"), failure()));
            }
        }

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
}
