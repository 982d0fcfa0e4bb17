namespace Arena;

/// <summary>
/// The largest model that a file's header, a map or an option may ask for. Check a size against these before building,
/// so that a mistyped number gives a message and does not exhaust the memory.
/// </summary>
public static class ModelLimits
{
    /// <summary>The most states. A model of this size takes some gigabytes to read and solve.</summary>
    public const int MostStates = 10_000_000;

    /// <summary>The most outcomes of all pairs together: twenty for each of the most states.</summary>
    public const int MostOutcomes = 200_000_000;
}
