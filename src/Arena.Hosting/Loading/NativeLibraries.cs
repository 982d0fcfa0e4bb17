using System.Text;

namespace Arena.Hosting;

/// <summary>
/// The native libraries of one plugin. One that its code imports is loaded by its path, and so is its own. But the
/// system loads one that another library links to, or that has a version in its name, only once for each name.
/// </summary>
internal sealed class NativeLibraries(string plugin, string[] files)
{
    /// <summary>The first file of each name, among the plugins that have been started in this process.</summary>
    private static readonly Dictionary<string, string> FirstOfName = [];

    private bool areClaimed;

    public static NativeLibraries None { get; } = new("", []);

    /// <summary>All that the plugin's folder offers.</summary>
    public string[] Files => files;

    public static NativeLibraries Beside(string plugin) => new(plugin, Find(Path.GetDirectoryName(plugin)!));

    /// <summary>Throws <see cref="InputException"/> if the plugin would run on another plugin's library.</summary>
    public void Claim()
    {
        lock (FirstOfName)
        {
            foreach (var file in areClaimed ? [] : Files)
            {
                var name = Path.GetFileName(file);
                var first = FirstOfName.GetValueOrDefault(name, file);
                var differs = !Files.Contains(first) && Fingerprint.OfFile(first) != Fingerprint.OfFile(file);
                if (differs && IsFoundByName(file))
                {
                    throw new InputException(
                        $"{plugin} needs its own {name}, but this process may already have loaded {first}. "
                        + "Give the two libraries different names, or play the plugins in separate processes.");
                }

                FirstOfName[name] = first;
            }

            areClaimed = true;
        }
    }

    private static string[] Find(string folder)
    {
        static bool IsNative(string file) => Path.GetExtension(file) switch
        {
            ".so" or ".dylib" => true,
            ".dll" => OperatingSystem.IsWindows() && PluginFile.Inspect(file).Assembly.Length == 0,
            _ => HasVersion(file),
        };
        var runtimes = Path.Combine(folder, "runtimes");
        var packaged = Directory.Exists(runtimes) ? Directory.GetFiles(runtimes, "*", SearchOption.AllDirectories) : [];
        return [.. Directory.EnumerateFiles(folder).Where(IsNative).Concat(packaged).Order(StringComparer.Ordinal)];
    }

    private static bool HasVersion(string file) => Path.GetFileName(file).Contains(".so.", StringComparison.Ordinal);

    private bool IsFoundByName(string file)
    {
        var name = Path.GetFileName(file);
        return HasVersion(file) || Files.Where(other => Path.GetFileName(other) != name)
            .Any(other => File.ReadAllBytes(other).AsSpan().IndexOf(Encoding.UTF8.GetBytes(name)) >= 0);
    }
}
