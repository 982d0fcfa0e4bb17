using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins;

namespace Arena.Hosting;

/// <summary>A plugin's DLL, loaded once per process in a context of its own that shares only the contracts.</summary>
internal sealed class PluginAssembly
{
    private static readonly Dictionary<string, PluginAssembly> Loaded = [];

    private readonly Assembly assembly;
    private readonly string path;
    private readonly Lazy<string> fingerprint;

    private PluginAssembly(string path)
    {
        this.path = path;
        try
        {
            assembly = PluginLoader.CreateFromAssemblyFile(path, sharedTypes: [typeof(IAgent)]).LoadDefaultAssembly();
        }
        catch (Exception error) when (error is IOException or BadImageFormatException or InvalidOperationException)
        {
            throw new InputException($"{path} cannot be loaded: {error.Message.ReplaceLineEndings(" ").Trim()}");
        }

        var managed = Dependencies.Check(assembly, path);
        fingerprint = new(() => Fingerprint.OfFiles([.. managed, .. Dependencies.Native(path)]));
    }

    /// <summary>A hash of the plugin and of the libraries that it brings.</summary>
    public string ContentHash => fingerprint.Value;

    /// <summary>Loads the file, or throws <see cref="InputException"/> if it could not run.</summary>
    public static PluginAssembly Load(string path)
    {
        // The time of writing is part of the key, so that a long-lived program sees a rebuilt plugin.
        var key = $"{path}|{File.GetLastWriteTimeUtc(path).Ticks}";
        lock (Loaded)
        {
            return Loaded.TryGetValue(key, out var known) ? known : Loaded[key] = new(path);
        }
    }

    public Type TypeNamed(string name)
    {
        try
        {
            return assembly.GetType(name, throwOnError: true)!;
        }
        catch (Exception error) when (error is TypeLoadException or IOException or BadImageFormatException)
        {
            throw new InputException($"{path}: the class {name} cannot be loaded: {error.Message}");
        }
    }

    /// <summary>Whether code belongs to a plugin or to a library that a plugin brought.</summary>
    public static bool Owns(Assembly assembly) =>
        AssemblyLoadContext.GetLoadContext(assembly) != AssemblyLoadContext.Default;
}
