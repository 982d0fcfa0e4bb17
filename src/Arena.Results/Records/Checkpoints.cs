namespace Arena.Results;

/// <summary>The episodes after which curves are sampled. Part of the store's format.</summary>
internal static class Checkpoints
{
    private const int Count = 200;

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
}
