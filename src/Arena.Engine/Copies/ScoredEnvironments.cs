namespace Arena.Engine;

/// <summary>Which of a script's environments are scored, by their numbers. The others are free.</summary>
internal sealed record ScoredEnvironments(int First, int Last)
{
    public static ScoredEnvironments All { get; } = new(1, int.MaxValue);

    /// <summary>Stands for the one that takes the first step, until that is known.</summary>
    public static ScoredEnvironments FirstToStep { get; } = new(0, int.MaxValue);

    public bool Includes(EnvironmentHandle handle) => handle.Number >= First && handle.Number <= Last;
}
