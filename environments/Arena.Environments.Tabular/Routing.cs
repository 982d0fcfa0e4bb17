using Arena.Models;
using Arena.Toolkit;

namespace Arena.Environments.Tabular;

internal sealed class RoutingOptions : SspEnvironmentOptions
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

    public override IEnumerable<FileInfo> OtherFiles =>
        Network is null ? [] : ModelFiles.CompanionsOf(Network.FullName);

    public override IEnumerable<(string Key, string Reason)> Unused() =>
        Network is null ? [] : [("size", "the option network names the network")];
}

/// <summary>
/// Tests finding the best of many routes of similar length. A link's true price is its cost over its chance of success,
/// and only repeated attempts reveal that chance, so the route that looks shortest is often not the cheapest.
/// </summary>
[Environment("routing", "A road or packet network. An attempt at a link pays its cost, and may fail.")]
internal sealed class Routing(RoutingOptions options, IWarnings warnings, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options, warnings), options, cache, random)
{
    public static SspModel Build(RoutingOptions options, IWarnings warnings)
    {
        var random = new RandomSource((ulong)options.Instance);
        double Failure() => 2 * options.Failure * random.NextDouble();
        var request =
            new ModelRequest { Goals = options.Goal, Starts = [.. options.Start.Select(name => (name, 1.0))] };
        if (options.Network is { } file)
        {
            return NetworkModel.Read(file.FullName, request, Failure, warnings);
        }

        var size = options.Size;
        string[] nodes = [.. Enumerable.Range(1, size * size).Select(node => $"{node}")];
        var links = new List<(string From, string To, double Cost, double Failure)>();
        void AddStreet(int one, int other)
        {
            var cost = 1 + random.NextDouble();
            links.Add((nodes[one], nodes[other], cost, Failure()));
            links.Add((nodes[other], nodes[one], cost, Failure()));
        }

        for (var node = 0; node < nodes.Length; node++)
        {
            var isInLastColumn = (node + 1) % size == 0;
            if (!isInLastColumn)
            {
                AddStreet(node, node + 1);
            }

            if (node + size < nodes.Length)
            {
                AddStreet(node, node + size);
            }
        }

        return NetworkModel.FromLinks("routing", nodes, links, request, warnings);
    }
}
