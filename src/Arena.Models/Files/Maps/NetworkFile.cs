using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Reads a network from a TNTP file, a table of links or a plain edge list.</summary>
internal static class NetworkFile
{
    /// <summary>Reads the network, in which links that state no chance of failure draw one from the function.</summary>
    public static Network Read(string path, Func<double> failure, IWarnings warnings)
    {
        var format = Gzip.FormatOf(path);
        if (format == ".TNTP")
        {
            return TntpFile.Read(path, failure, warnings);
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
}
