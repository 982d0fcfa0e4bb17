using Arena.Models.Files;

namespace Arena.Environments.Tabular;

internal sealed class RoutingOptions : SampledOptions
{
    [Option("A TNTP file, an edge list or a table of links; by default a generated street grid.")]
    public FileInfo? Network { get; init; }

    [Option("The destinations; by default the last node.")]
    public IReadOnlyList<string> Goal { get; init; } = [];

    [Option("The origins, drawn uniformly; by default the first node.")]
    public IReadOnlyList<string> Start { get; init; } = [];

    [Option("The mean chance that a link fails, where the file gives none. Each is uniform up to twice this.",
        Min = 0, Max = 0.5)]
    public double Failure { get; init; } = 0.3;

    [Option("Picks the links' chances of failure, and the generated grid's costs.", Min = 0)]
    public int Instance { get; init; } = 1;

    [Option("The number of nodes along a side of the generated grid.", Min = 2, Max = 1000)]
    public int Size { get; init; } = 4;
}

[Environment("routing", "A road or packet network. An attempt at a link pays its cost, and may fail.")]
internal sealed class Routing(RoutingOptions options, IWarnings warnings, IRunCache cache, RandomSource random)
    : SampledEnvironment(() => Build(options, warnings), options, cache, random)
{
    public static SspModel Build(RoutingOptions options, IWarnings warnings)
    {
        var random = new RandomSource((ulong)options.Instance);
        double Failure() => 2 * options.Failure * random.NextDouble();
        var request =
            new ModelRequest { Goals = options.Goal, Starts = [.. options.Start.Select(name => (name, 1.0))] };
        if (options.Network is { } file)
        {
            return NetworkFile.Read(file.FullName, request, Failure, warnings);
        }

        var (size, links) = (options.Size, new List<Link>());
        string[] nodes = [.. Enumerable.Range(1, size * size).Select(node => $"{node}")];
        for (var node = 0; node < nodes.Length; node++)
        {
            foreach (var other in (int[])[(node + 1) % size == 0 ? nodes.Length : node + 1, node + size])
            {
                if (other < nodes.Length)
                {
                    var cost = 1 + random.NextDouble();
                    links.Add(new(nodes[node], nodes[other], cost, Failure()));
                    links.Add(new(nodes[other], nodes[node], cost, Failure()));
                }
            }
        }

        return new Network("routing", nodes, links).ToSsp(request, warnings);
    }
}
