namespace Arena.Agents.Published;

/// <summary>
/// Aitken's extrapolation for value iteration. Where the goal is seldom reached, all values creep towards their limit
/// together, by moves that shrink by a fixed factor. Once two moves show that, the rest of the series is added at once.
/// </summary>
internal sealed class Extrapolation(int length)
{
    /// <summary>The squared cosine between two moves, from which they count as one direction.</summary>
    private const double Aligned = 0.95;

    /// <summary>Bounds a jump to about a hundred moves, as values that rise for ever have no limit.</summary>
    private const double SlowestShrinking = 0.99;

    private readonly double[] before = new double[length];
    private readonly double[] move = new double[length];
    private int known;

    /// <summary>Forgets the moves so far.</summary>
    public void Restart() => known = 0;

    /// <summary>
    /// Is shown the values at even intervals, and may move them. Returns the most that it lowered one.
    /// </summary>
    public double Apply(double[] values)
    {
        var product = 0.0;
        var squaresBefore = 0.0;
        var squares = 0.0;
        for (var state = 0; state < values.Length; state++)
        {
            var latest = values[state] - before[state];
            product += latest * move[state];
            squaresBefore += move[state] * move[state];
            squares += latest * latest;
            move[state] = latest;
            before[state] = values[state];
        }

        known++;
        if (known < 3 || product <= 0 || product * product < Aligned * squares * squaresBefore)
        {
            return 0;
        }

        var shrinking = Math.Min(product / squaresBefore, SlowestShrinking);
        var fall = 0.0;
        for (var state = 0; state < values.Length; state++)
        {
            values[state] = Math.Max(0, values[state] + (move[state] * shrinking / (1 - shrinking)));
            fall = Math.Max(fall, before[state] - values[state]);
        }

        Restart();
        return fall;
    }
}
