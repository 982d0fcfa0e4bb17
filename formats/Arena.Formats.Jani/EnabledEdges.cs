using System.Runtime.InteropServices;

namespace Arena.Formats.Jani;

/// <summary>The edges whose automaton is at their location and whose guard holds, by port.</summary>
internal sealed class EnabledEdges
{
    /// <summary>A double's bits but for its sign, so that 0 matches -0. The guard itself tells 1 from -1.</summary>
    private const ulong Magnitude = ulong.MaxValue >> 1;

    private readonly Edge[] edges;
    private readonly MatchTree candidates;
    private readonly List<Edge>[] byPort;

    public EnabledEdges(Automaton[] automata, Move[] moves)
    {
        var placed = automata.SelectMany(automaton => automaton.Edges.SelectMany((leaving, location) =>
            leaving.Select(edge => (Edge: edge, Location: Equal(automaton.Location.Slot, location))))).ToList();
        edges = [.. placed.Select(entry => entry.Edge)];
        candidates = new([.. placed.Select(entry => entry.Edge.Guard.Requires
            .Select(required => Equal(required.Slot, required.Value)).Append(entry.Location).ToArray())]);
        var ports = moves.Max(move => move.Ports.Max()) + 1;
        byPort = [.. Enumerable.Range(0, ports).Select(_ => new List<Edge>())];
    }

    public List<Edge> this[int port] => byPort[port];

    /// <summary>Finds them for the variables' values.</summary>
    public void Find(double[] values)
    {
        foreach (var port in byPort)
        {
            port.Clear();
        }

        foreach (var number in candidates.Matches(MemoryMarshal.Cast<double, ulong>(values.AsSpan())))
        {
            if (edges[number].Guard.Evaluate(values) != 0)
            {
                byPort[edges[number].Port].Add(edges[number]);
            }
        }
    }

    /// <summary>The number of ways to take one of them from each port of a move.</summary>
    public double Choices(Move move)
    {
        var product = 1.0;
        foreach (var port in move.Ports)
        {
            if (byPort[port].Count == 0)
            {
                return 0;
            }

            product *= byPort[port].Count;
        }

        return product;
    }

    private static Requirement Equal(int slot, double value) =>
        new(slot, Magnitude, BitConverter.DoubleToUInt64Bits(value) & Magnitude, IsEqual: true);
}
