namespace Arena.Engine;

/// <summary>Which of a script's environments are scored. The others are free.</summary>
/// <param name="IsOnlyOne">Whether one is scored, and not all.</param>
/// <param name="Number">That one's number; null for the first that takes a step.</param>
internal sealed record ScoredEnvironments(bool IsOnlyOne, int? Number = null)
{
    public static ScoredEnvironments All { get; } = new(IsOnlyOne: false);
}
