namespace Arena.Hosting;

/// <summary>How to start a learner's interpreter as a worker.</summary>
/// <param name="Interpreter">The program.</param>
/// <param name="Package">The folder of the package arena, which the interpreter runs.</param>
/// <param name="Learner">The learner's file.</param>
internal sealed record PythonLaunch(string Interpreter, string Package, string Learner);

/// <summary>All that the host knows of the bundled plugins that run Python files.</summary>
internal static class PythonPlugins
{
    private const string AssemblyFile = "Arena.Agents.Python.dll";
    private const string AgentName = "python";
    private const string EnvironmentName = "python-environment";
    private const string FileKey = "file";
    private const string InterpreterKey = "interpreter";
    private const string BareKey = "bare";

    /// <summary>Turns a request that names a Python file into one for the plugin that runs it.</summary>
    public static PluginRequest ForFile(PluginRequest request, PluginRole role, string path) => request with
    {
        Use = role == PluginRole.Agent ? AgentName : EnvironmentName,
        Name = request.Name ?? Path.GetFileNameWithoutExtension(path),
        Overrides = new(request.Overrides) { [FileKey] = [path] },
    };

    /// <summary>
    /// Takes an interpreter's relative path from the tournament's folder, if it is there. A name alone is left to PATH.
    /// </summary>
    public static void LocateInterpreter(PluginInfo plugin, OptionValues values, string folder)
    {
        if (IsOne(plugin)
            && values.GetValueOrDefault(InterpreterKey) is [var written]
            && written.AsSpan().ContainsAny('/', '\\')
            && UserFiles.Find(written, folder, out _) is { } path)
        {
            values[InterpreterKey] = [path];
        }
    }

    /// <summary>Null unless the plugin plays a learner through the package arena.</summary>
    public static PythonLaunch? LaunchOf(ConfiguredPlugin configured)
    {
        var info = configured.Plugin.Info;
        if (!IsOne(info) || info.Role != PluginRole.Agent)
        {
            return null;
        }

        var values = configured.Plugin.Options.Show(configured.Options, file => file.FullName);
        var package = Path.Combine(Path.GetDirectoryName(info.Path)!, "arena");
        return bool.Parse(values[BareKey]) ? null : new(values[InterpreterKey], package, values[FileKey]);
    }

    /// <summary>Whether a file defines an environment, and no learner. It is judged by its text, and not run.</summary>
    public static bool IsEnvironmentFile(string path) =>
        path.EndsWith(".py", StringComparison.OrdinalIgnoreCase)
        && File.Exists(path)
        && File.ReadAllText(path) is var text
        && text.Contains("def step(", StringComparison.Ordinal)
        && text.Contains("def reset(", StringComparison.Ordinal)
        && !text.Contains("def act(", StringComparison.Ordinal)
        && !text.Contains("make(", StringComparison.Ordinal);

    /// <summary>The options that were given for the learner and for how it is played.</summary>
    public static Dictionary<string, string> LearnerOptions(OptionValues values) => values
        .Where(option => option.Key is not (FileKey or InterpreterKey or BareKey))
        .ToDictionary(option => option.Key, option => option.Value[0]);

    public static bool IsOne(PluginInfo plugin) => Path.GetFileName(plugin.Path) == AssemblyFile;
}
