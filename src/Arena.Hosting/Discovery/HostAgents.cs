namespace Arena.Hosting;

/// <summary>
/// The host's own agents, which stand for a user's program or native library. They are loaded as plugins are, but claim
/// no name.
/// </summary>
internal static class HostAgents
{
    public static string AssemblyPath { get; } = typeof(HostAgents).Assembly.Location;

    public static PluginInfo Program { get; } = Of("program", typeof(ProgramAgent));

    public static PluginInfo Library { get; } = Of("native library", typeof(LibraryAgent));

    private static PluginInfo Of(string name, Type type) =>
        new(PluginRole.Agent, name, Description: "", AssemblyPath, [type.FullName!]);
}
