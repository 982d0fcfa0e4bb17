namespace Arena.Toolkit;

/// <summary>The options of <see cref="SspEnvironment"/>. Derive from this class to add an environment's own.</summary>
public class SspEnvironmentOptions : IPluginOptions
{
    /// <summary>Steps after which an episode is truncated; by default 10,000, or 100 a state if that is more.</summary>
    [Option("Steps after which an episode is truncated; by default 10,000, or 100 for each state if that is more.",
        Min = 1)]
    public int? StepLimit { get; init; }

    /// <summary>Keeps the costs from the agent, which then learns them from its steps.</summary>
    [Option("Keep the costs from the agent, which then learns them from its steps.")]
    public bool HiddenCosts { get; init; }

    /// <summary>The cost of an extra last action in every state, which ends the episode; by default none.</summary>
    [Option("The cost of an extra last action in every state, which ends the episode.", Min = 0)]
    public double? GiveUp { get; init; }

    /// <inheritdoc/>
    public virtual IEnumerable<FileInfo> OtherFiles => [];

    /// <inheritdoc/>
    public virtual IReadOnlyDictionary<string, string> Versions => new Dictionary<string, string>();

    /// <inheritdoc/>
    public virtual IEnumerable<(string Key, string Message)> Validate() => [];

    /// <inheritdoc/>
    public virtual IEnumerable<(string Key, string Reason)> Unused() => [];
}
