namespace Arena.Hosting;

/// <summary>
/// Leads from an agent or environment that is given as a source file to the plugin that runs it. Those plugins are in
/// Arena.Python, which is host code, though it is found in the folder of bundled plugins.
/// </summary>
internal static class SourceFiles
{
    /// <summary>The option that holds the file's path.</summary>
    public const string FileKey = "file";

    /// <summary>The key of the fault that an agent's options report if the file defines an environment.</summary>
    public const string RoleFault = "role";

    private const string AssemblyFile = "Arena.Python.dll";
    private const string AgentPlugin = "python";
    private const string EnvironmentPlugin = "python-environment";
    private const string InterpreterKey = "interpreter";

    private static readonly string[] Extensions = [".py", ".ipynb"];

    public static bool IsOne(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a DLL is the one that runs source files.</summary>
    public static bool IsRunner(string path) => Path.GetFileName(path) == AssemblyFile;

    /// <summary>Turns a request that names a source file into one for the plugin that runs it.</summary>
    public static PluginRequest Redirect(PluginRequest request, PluginRole role, string path) => request with
    {
        Use = role == PluginRole.Agent ? AgentPlugin : EnvironmentPlugin,
        Name = request.Name ?? Path.GetFileNameWithoutExtension(path),
        Overrides = new(request.Overrides) { [FileKey] = [path] },
    };

    /// <summary>Loads a file, which then says whether it defines an environment and no learner.</summary>
    public static bool DefinesEnvironment(string path, PluginCatalog catalog)
    {
        if (!IsOne(path) || !File.Exists(path) || catalog.Find(PluginRole.Agent, AgentPlugin) is not { } runner)
        {
            return false;
        }

        var configured = new ConfiguredPlugin(new(runner), new() { [FileKey] = [Path.GetFullPath(path)] });
        return configured.Options!.Validate().Any(fault => fault.Key == RoleFault);
    }

    /// <summary>
    /// Takes an interpreter's relative path from the tournament's folder, if it is there. A name alone is left to PATH.
    /// </summary>
    public static void LocateInterpreter(PluginInfo plugin, OptionValues values, string folder)
    {
        if (IsRunner(plugin.Path)
            && values.GetValueOrDefault(InterpreterKey) is [var written]
            && written.AsSpan().ContainsAny('/', '\\')
            && UserFiles.Find(written, folder, out _) is { } path)
        {
            values[InterpreterKey] = [path];
        }
    }
}
