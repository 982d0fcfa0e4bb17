namespace Arena.Agents.Linear;

/// <summary>A state that a least-squares learner has met.</summary>
internal sealed class SeenState(SeenPair[] pairs)
{
    public SeenPair[] Pairs => pairs;

    public double Value { get; set; }

    /// <summary>The number of the plan to which its pairs' optimism belongs.</summary>
    public long Plan { get; set; }
}

/// <summary>An action of such a state: its features, and the sums of what it has led to.</summary>
internal sealed class SeenPair(int block, FeatureVector phi)
{
    private (SeenState State, double Count)[] successors = [];

    public int Block => block;

    public int[] Indices { get; } = [.. phi.Indices];

    public double[] Values { get; } = [.. phi.Values];

    public long Visits { get; set; }

    /// <summary>The sum of the costs of its steps.</summary>
    public double Cost { get; set; }

    public double Optimism { get; set; }

    /// <summary>Counts a step to a state. Returns whether it was the first.</summary>
    public bool Count(SeenState next)
    {
        foreach (ref var successor in successors.AsSpan())
        {
            if (successor.State == next)
            {
                successor.Count++;
                return false;
            }
        }

        successors = [.. successors, (next, 1)];
        return true;
    }

    /// <summary>The sum of c + V(s') over its steps.</summary>
    public double SumOfTargets()
    {
        var sum = Cost;
        foreach (var (state, count) in successors)
        {
            sum += count * state.Value;
        }

        return sum;
    }

    public double Dot(double[] weights)
    {
        var sum = 0.0;
        for (var k = 0; k < Indices.Length; k++)
        {
            sum += weights[Indices[k]] * Values[k];
        }

        return sum;
    }
}
