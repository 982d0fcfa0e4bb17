namespace Arena.Results;

/// <summary>The episodes after which curves are sampled. Part of the store's format.</summary>
internal static class Checkpoints
{
    private const int Count = 200;

    /// <summary>Evaluating a policy takes a linear solve, so it is done less often.</summary>
    private const int StatementCount = 20;

    /// <summary>Rising counts of finished episodes, dense early, that end with the last.</summary>
    public static int[] For(int episodes, bool every)
    {
        if (every || episodes <= Count)
        {
            return [.. Enumerable.Range(1, episodes)];
        }

        var points = new int[Count];
        for (long k = 1; k <= Count; k++)
        {
            points[k - 1] = (int)(k + ((episodes - Count) * k * k * k / (Count * Count * Count)));
        }

        return points;
    }

    /// <summary>Those of the checkpoints at which an agent is asked for its policy or its Q values.</summary>
    public static int[] ForStatements(int episodes)
    {
        var all = For(episodes, every: false);
        var count = Math.Min(StatementCount, all.Length);
        return [.. Enumerable.Range(1, count).Select(k => all[(k * all.Length / count) - 1])];
    }
}
