using Arena.Models.Text;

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

    /// <summary>Unless this variable is set, the order of a set of strings differs between interpreters.</summary>
    public const string HashSeedVariable = "PYTHONHASHSEED";

    private const string AssemblyFile = "Arena.Python.dll";
    private const string AgentPlugin = "python";
    private const string EnvironmentPlugin = "python-environment";
    private const string InterpreterKey = "interpreter";
    private const string BareKey = "bare";
    private const string IdKey = "id";
    private const string IdFileKey = "idFile";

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

    /// <summary>Whether a plugin reads its options as YAML does. A bare program gets them as plain text.</summary>
    public static bool ReadsTypes(PluginInfo plugin, MapNode? options) => IsRunner(plugin.Path)
        && options?.Entries.Any(entry => Scalars.SameWord(entry.Key.Text, BareKey) && Scalars.Flag(entry.Value) == true)
            != true;

    /// <summary>
    /// Finds what options name in the tournament's folder: an interpreter's relative path, and the module of an id such
    /// as mine:Lake-v0. What is not there is left to PATH and to the interpreter.
    /// </summary>
    public static void LocateFiles(PluginInfo plugin, OptionValues values, string folder)
    {
        string? Given(string key) => IsRunner(plugin.Path) ? values.GetValueOrDefault(key)?[0] : null;
        if (Given(InterpreterKey) is { } written
            && written.AsSpan().ContainsAny('/', '\\')
            && UserFiles.Find(written, folder, out _) is { } interpreter)
        {
            values[InterpreterKey] = [interpreter];
        }

        if (plugin.Name == "gymnasium" && Given(IdKey)?.Split(':') is [var module, _])
        {
            var stem = Path.GetFullPath(module.Replace('.', '/'), Path.GetFullPath(folder));
            if (Array.Find([$"{stem}.py", Path.Combine(stem, "__init__.py")], File.Exists) is { } file)
            {
                values.TryAdd(IdFileKey, [file]);
            }
        }
    }
}
