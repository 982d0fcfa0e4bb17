using Arena.Models.Files;
using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Models;

/// <summary>
/// Makes the SSP of a road or packet network. Nodes are states, and one-way links are actions. An attempt at a link
/// pays its cost, and with the link's chance of failure stays where it was.
/// </summary>
public static class NetworkModel
{
    /// <summary>
    /// Reads a network and any table of features beside it, or throws <see cref="InputException"/> naming the fault.
    /// </summary>
    /// <param name="path">A TNTP file, a .csv or .tsv table of links, or an edge list.</param>
    /// <param name="request">The goals and starts; by default the last node and the first.</param>
    /// <param name="failure">Called, in order, for the chance of failure of each link that states none.</param>
    /// <param name="warnings">Told of a default goal, and of nodes that have no route to the goal.</param>
    public static SspModel Read(string path, ModelRequest request, Func<double> failure, IWarnings warnings) =>
        FeatureTable.AddTo(ReadLinks(path, request, failure, warnings), path, warnings);

    /// <summary>The model of the file alone.</summary>
    internal static SspModel ReadLinks(string path, ModelRequest request, Func<double> failure, IWarnings warnings)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(failure);
        var network = NetworkFile.Read(path, failure, warnings);
        if (request.Goals.Count == 0 && network.Nodes.Count > 0)
        {
            warnings.Warn($"{path}: the goal is the last node, {network.Nodes[^1]}. The option goal names another.");
        }

        return network.ToSsp(Names.Canonical(request), warnings);
    }

    /// <summary>The model of a list of links. A wrong request throws <see cref="InputException"/>.</summary>
    /// <param name="name">What messages call the network.</param>
    /// <param name="nodes">The names of the nodes, in the order of the states.</param>
    /// <param name="links">The links, in the order of each node's actions.</param>
    /// <param name="request">The goals and starts; by default the last node and the first.</param>
    /// <param name="warnings">Told of nodes that have no route to the goal, which are left out.</param>
    public static SspModel FromLinks(
        string name,
        IReadOnlyList<string> nodes,
        IEnumerable<(string From, string To, double Cost, double Failure)> links,
        ModelRequest request,
        IWarnings warnings)
    {
        ArgumentNullException.ThrowIfNull(nodes);
        ArgumentNullException.ThrowIfNull(links);
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(warnings);
        var known = nodes.ToHashSet();
        if (known.Count < nodes.Count)
        {
            throw new ArgumentException("Two nodes have the same name.", nameof(nodes));
        }

        var checkedLinks = new List<Link>();
        foreach (var (from, to, cost, failure) in links)
        {
            var joinsNodes = known.Contains(from) && known.Contains(to);
            if (!joinsNodes || cost is not (>= 0 and < double.PositiveInfinity) || failure is not (>= 0 and <= 1))
            {
                throw new ArgumentException(
                    Invariant($"The link ({from}, {to}, {cost}, {failure}) must join two of the nodes, ")
                        + "at a finite cost of at least 0 and with a chance of failure from 0 to 1.",
                    nameof(links));
            }

            checkedLinks.Add(new(from, to, cost, failure));
        }

        return new Network(name, nodes, checkedLinks).ToSsp(request, warnings);
    }
}
