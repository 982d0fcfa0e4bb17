using System.Runtime.InteropServices;

namespace Arena.Agents.Published;

/// <summary>A model to plan in, written pair by pair. Probability that a pair lacks leads to the goal.</summary>
internal sealed class PlannedModel(int pairs)
{
    private readonly List<(int Next, double Weight)> outcomes = [];
    private readonly int[] first = new int[pairs + 1];
    private readonly (double Cost, double Scale)[] terms = new (double, double)[pairs];

    public void Clear() => outcomes.Clear();

    public void Add(int next, double weight) => outcomes.Add((next, weight));

    /// <summary>Ends the next pair, whose weights become probabilities when divided by the total.</summary>
    public void EndPair(int pair, double cost, double total)
    {
        first[pair + 1] = outcomes.Count;
        terms[pair] = (cost, 1 / total);
    }

    public double Q(int pair, double[] values)
    {
        var sum = 0.0;
        foreach (var (next, weight) in CollectionsMarshal.AsSpan(outcomes)[first[pair]..first[pair + 1]])
        {
            sum += weight * values[next];
        }

        return terms[pair].Cost + (terms[pair].Scale * sum);
    }
}
