namespace Arena.Hosting;

/// <summary>
/// The names that bundled plugins took after release 1.0. A user's plugin may have had one first, and must keep
/// working, so the bundled one gives way.
/// </summary>
internal static class LaterNames
{
    private const string FamilyPrefix = "suite-";

    private static readonly string[] Names =
    [
        "imed-ssp", "opsrl-ssp", "psrl-positive", "gymnasium", "python-environment", ".jani", ".pddl", ".ppddl",
        "linear-sarsa", "linear-ssp", "lsvi-ucb", "rlsvi", "lower-bound", "python-plant", ".npz", ".mat",
    ];

    private static readonly string[] Assemblies =
    [
        "Arena.Agents.Linear",
        "Arena.Agents.Published",
        "Arena.Environments.Positive",
        "Arena.Environments.Tabular",
        "Arena.Environments.TabularSuite",
        "Arena.Formats.Arrays",
        "Arena.Formats.Jani",
        "Arena.Formats.Ppddl",
        "Arena.Python",
    ];

    public static bool IsBundled(PluginInfo plugin) =>
        (Names.Contains(plugin.Name) || plugin.Name.StartsWith(FamilyPrefix, StringComparison.Ordinal))
        && Assemblies.Contains(Path.GetFileNameWithoutExtension(plugin.Path));
}
