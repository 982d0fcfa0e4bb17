using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins.LibraryModel;
using McMaster.NETCore.Plugins.Loader;

namespace Arena.Hosting;

/// <summary>A plugin's DLL, loaded once per process in a context of its own that shares only the contracts.</summary>
internal sealed class PluginAssembly
{
    private static readonly Dictionary<string, PluginAssembly> Loaded = [];

    private readonly Assembly assembly;
    private readonly string path;
    private readonly Lazy<Dictionary<string, string>> code;

    private PluginAssembly(string path)
    {
        this.path = path;
        if (path == HostAgents.AssemblyPath)
        {
            // The user's program or library keys its runs, and not the host's build.
            (assembly, Native, code) = (typeof(HostAgents).Assembly, NativeLibraries.None, new(() => []));
            return;
        }

        Native = NativeLibraries.Beside(path);
        var isHostCode = SourceFiles.IsRunner(path);
        try
        {
            assembly = isHostCode ? Assembly.LoadFrom(path) : NewContext().LoadFromAssemblyPath(path);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException or InvalidOperationException)
        {
            throw new InputException($"{path} cannot be loaded: {error.Message.ReplaceLineEndings(" ").Trim()}");
        }

        var managed = isHostCode ? [assembly] : Dependencies.Check(assembly, path);
        code = new(() => managed.Select(library => (Path: library.Location, Hash: CodeHash.Of(library)))
            .Concat(Native.Files.Select(file => (Path: file, Hash: Fingerprint.OfFile(file))))
            .DistinctBy(file => file.Path)
            .ToDictionary());
    }

    public NativeLibraries Native { get; }

    /// <summary>The hashes of the plugin and of the libraries that it runs on, by path.</summary>
    public IReadOnlyDictionary<string, string> Code => code.Value;

    /// <summary>Loads the file, or throws <see cref="InputException"/> if it could not run.</summary>
    public static PluginAssembly Load(string path)
    {
        // The time of writing is part of the key, so that a long-lived program sees a rebuilt plugin.
        var key = $"{path}|{File.GetLastWriteTimeUtc(path).Ticks}";
        lock (Loaded)
        {
            if (!Loaded.TryGetValue(key, out var assembly))
            {
                assembly = new(path);
                Loaded[key] = assembly;
            }

            return assembly;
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

    private AssemblyLoadContext NewContext()
    {
        var builder = new AssemblyLoadContextBuilder()
            .SetMainAssemblyPath(path)
            .PreferDefaultLoadContextAssembly(typeof(IAgent).Assembly.GetName());

        // Left to the runtime, a library beside the plugin would be remembered by its name, for all plugins.
        var beside = Native.Files.Where(file => Path.GetDirectoryName(file) == Path.GetDirectoryName(path));
        foreach (var file in beside.DistinctBy(Path.GetFileNameWithoutExtension))
        {
            builder.AddNativeLibrary(NativeLibrary.CreateFromPackage("plugin", "0", Path.GetFileName(file)));
        }

        return builder.Build();
    }
}
