namespace Arena.Engine;

/// <summary>One state or input at each kept step, under the agent and under the optimal gain.</summary>
/// <param name="Name">What the model calls it.</param>
/// <param name="IsInput">Whether it is of u, and not of x.</param>
/// <param name="Values">The agent's.</param>
/// <param name="Optimal">Empty with no model.</param>
internal sealed record SignalLog(string Name, bool IsInput, float[] Values, float[] Optimal);

/// <summary>Keeps x and u of one episode, beside those of the optimal gain under the same disturbances.</summary>
internal sealed class TrajectoryLog(PositiveProblem problem, PositiveLabels labels)
{
    /// <summary>More lines than this, each with its optimal twin, cannot be told apart in a figure.</summary>
    private const int MaxSignals = 6;

    /// <summary>A figure has about as many points across.</summary>
    private const int MaxPoints = 400;

    /// <summary>Bounds the memory for a large plant, which gets fewer points.</summary>
    private const int MaxValues = 2_000_000;

    private readonly int capacity =
        Math.Clamp(MaxValues / (problem.StateCount + problem.InputCount), 16, MaxPoints);

    private readonly List<(int Step, float[] Own, float[] Optimal)> points = [];
    private int stride = 1;
    private int steps;

    public int[] Steps => [.. points.Select(point => point.Step)];

    /// <summary>Takes the next step. When the log is full, every second point goes.</summary>
    public void Add(ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> optimalX, int[]? optimalGain)
    {
        if (steps % stride == 0)
        {
            var optimalU = new double[u.Length];
            if (optimalGain is not null)
            {
                problem.ApplyGain(optimalGain, optimalX, optimalU);
            }

            points.Add((steps, Joined(x, u), optimalGain is null ? [] : Joined(optimalX, optimalU)));
        }

        steps++;
        if (points.Count > capacity)
        {
            stride *= 2;
            points.RemoveAll(point => point.Step % stride != 0);
        }
    }

    /// <summary>The largest states and the largest inputs, each in the model's order.</summary>
    public IEnumerable<SignalLog> Signals()
    {
        var n = problem.StateCount;
        double Size(int k) => points.Sum(point => (double)point.Own[k] + point.Optimal.ElementAtOrDefault(k));
        IEnumerable<int> Largest(int first, int count) =>
            Enumerable.Range(first, count).OrderByDescending(Size).Take(MaxSignals).Order();
        return Largest(0, n).Concat(Largest(n, problem.InputCount)).Select(k => new SignalLog(
            k < n ? labels.State(k) : labels.Input(k - n),
            IsInput: k >= n,
            [.. points.Select(point => point.Own[k])],
            [.. points.Where(point => point.Optimal.Length > 0).Select(point => point.Optimal[k])]));
    }

    private static float[] Joined(ReadOnlySpan<double> x, ReadOnlySpan<double> u) =>
        Array.ConvertAll<double, float>([.. x, .. u], value => (float)value);
}
