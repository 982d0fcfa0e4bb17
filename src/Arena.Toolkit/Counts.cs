namespace Arena.Toolkit;

/// <summary>A next state, and how often a pair has led to it.</summary>
internal record struct Outcome(int Next, double Count);

/// <summary>The empirical transitions of an SSP. A pair stores only the states that it has led to.</summary>
internal sealed class Counts(int pairs)
{
    private readonly Outcome[][] rows = [.. Enumerable.Repeat(Array.Empty<Outcome>(), pairs)];
    private readonly long[] visits = new long[pairs];

    public long Visits(int pair) => visits[pair];

    public ReadOnlySpan<Outcome> Row(int pair) => rows[pair];

    /// <summary>Counts a step, and returns the pair's visits.</summary>
    public long Add(int pair, int next)
    {
        var (row, k) = (rows[pair], 0);
        while (k < row.Length && row[k].Next != next)
        {
            k++;
        }

        if (k == row.Length)
        {
            rows[pair] = row = [.. row, new(next, 0)];
        }

        row[k].Count++;
        return ++visits[pair];
    }

    /// <summary>The moments of V at the next state, as if the pair had also led to the goal this many times.</summary>
    public (double Mean, double Variance) Moments(int pair, double[] values, double goalVisits)
    {
        double sum = 0, squares = 0;
        foreach (var (next, count) in rows[pair])
        {
            var weighted = count * values[next];
            sum += weighted;
            squares += weighted * values[next];
        }

        var share = 1 / (visits[pair] + goalVisits);
        var (mean, square) = (sum * share, squares * share);
        return (mean, square > mean * mean ? square - (mean * mean) : 0);
    }
}
