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
        var format = Gzip.FormatOf(path);
        if (format == ".TNTP")
        {
            return Tntp(TextFile.Read(path, warnings), path, failure);
        }

        var reader = new LinkReader(path, failure);
        if (format is ".CSV" or ".TSV")
        {
            ReadTable(path, reader, warnings);
        }
        else
        {
            new EdgeList(path, reader, warnings).Read();
        }

        var links = reader.Finish();
        string[] nodes = [.. links.SelectMany(link => new[] { link.From, link.To }).Distinct()];
        Names.WarnOfCase(path, "nodes", nodes, warnings);
        return new(path, nodes, links);
    }

    private static void ReadTable(string path, LinkReader links, IWarnings warnings)
    {
        using var text = TextFile.Open(path, warnings);
        using var table = new Table(text, path, ["from", "to", "cost"], optional: "failure");
        while (table.MoveNext())
        {
            var failure = table[3].IsEmpty ? null : table[3].ToString();
            var line = new SourceLine(path, table.Line, "");
            links.Add(line, table[0].ToString(), table[1].ToString(), table[2].ToString(), failure);
        }
    }

    private static Network Tntp(string text, string path, Func<double> failure)
    {
        var reader = new LinkReader(path, failure) { CostName = "the free-flow time" };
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
}
