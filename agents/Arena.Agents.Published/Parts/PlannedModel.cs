using System.Runtime.CompilerServices;

namespace Arena.Agents.Published;

/// <summary>A model to plan in, written pair by pair. Probability that a pair lacks leads to the goal.</summary>
internal sealed class PlannedModel(int pairs)
{
    private readonly Row[] rows = new Row[pairs];
    private (int Next, double Weight)[] outcomes = new (int, double)[pairs + 1];
    private int count;
    private int rowStart;

    public void Clear()
    {
        count = 0;
        rowStart = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int next, double weight)
    {
        if (count == outcomes.Length)
        {
            Array.Resize(ref outcomes, 2 * count);
        }

        outcomes[count++] = (next, weight);
    }

    /// <summary>Ends the next pair, whose weights become probabilities when divided by the total.</summary>
    public void EndPair(int pair, double cost, double total)
    {
        rows[pair] = new(rowStart, count - rowStart, cost, 1 / total);
        rowStart = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Q(int pair, double[] values)
    {
        var row = rows[pair];
        var sum = 0.0;
        foreach (var (next, weight) in new ReadOnlySpan<(int, double)>(outcomes, row.Start, row.Length))
        {
            sum += weight * values[next];
        }

        return row.Cost + (row.Scale * sum);
    }

    private readonly record struct Row(int Start, int Length, double Cost, double Scale);
}
