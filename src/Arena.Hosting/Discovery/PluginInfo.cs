namespace Arena.Hosting;

internal enum PluginRole
{
    Agent,
    Environment,
    ModelFormat,
    LinearSolver,
}

/// <summary>A named plugin, as its assembly's metadata states it. Nothing has been loaded to learn this.</summary>
/// <param name="Role">Which attribute marks it.</param>
/// <param name="Name">Its name, or for a format its extension.</param>
/// <param name="Description">One line about it.</param>
/// <param name="Path">The assembly's full path.</param>
/// <param name="Types">The classes that bear the name: one, or for an agent one for each kind of problem.</param>
internal sealed record PluginInfo(
    PluginRole Role,
    string Name,
    string Description,
    string Path,
    IReadOnlyList<string> Types
)
{
    private static readonly string[] LearnerAssemblies =
    [
        "Arena.Agents.Adaptive", "Arena.Agents.Baselines", "Arena.Agents.Linear", "Arena.Agents.Published",
        "Arena.Agents.Scout",
    ];

    /// <summary>Whether it is one of the learners that come with Arena.</summary>
    public bool IsBundledLearner => LearnerAssemblies.Contains(System.IO.Path.GetFileNameWithoutExtension(Path));

    /// <summary>Whether its file is a native library, which has no classes.</summary>
    public bool IsNative => Types.Count == 0;

    public static string Noun(PluginRole role) =>
        role switch
        {
            PluginRole.Agent => "agent",
            PluginRole.Environment => "environment",
            PluginRole.ModelFormat => "model format",
            _ => "linear solver",
        };
}
