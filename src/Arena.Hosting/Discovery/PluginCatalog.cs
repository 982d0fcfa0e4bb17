using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>
/// The plugins in a list of folders. A broken or ambiguous one is an error only when it is asked for.
/// </summary>
internal sealed class PluginCatalog
{
    private readonly List<PluginFile> files = [];

    /// <summary>Searches each folder's own DLLs and those of its direct subfolders.</summary>
    public PluginCatalog(IReadOnlyList<string> folders)
    {
        Folders = folders;
        foreach (var folder in folders.Where(Directory.Exists))
        {
            Add(folder, reportStrays: true);
            foreach (var inner in Directory.GetDirectories(folder).Order(StringComparer.Ordinal))
            {
                Add(inner, reportStrays: false);
            }
        }
    }

    public IReadOnlyList<string> Folders { get; }

    /// <summary>Every usable plugin.</summary>
    public IEnumerable<PluginInfo> Plugins => files.Where(file => file.Fault is null).SelectMany(file => file.Plugins);

    /// <summary>The solver that agents and commands are given: the first one found.</summary>
    public PluginInfo? LinearSolver => Plugins.FirstOrDefault(plugin => plugin.Role == PluginRole.LinearSolver);

    /// <summary>Why each unusable file is so.</summary>
    public IEnumerable<string> Faults => files.Select(file => file.Fault).OfType<string>();

    /// <summary>Copies of a plugin that an earlier folder hides, each with the file that is used instead.</summary>
    public List<(string Hidden, string Used)> Hidden { get; } = [];

    /// <summary>Searches the standard folders after the user's.</summary>
    public static PluginCatalog Discover(IEnumerable<string> chosenFolders) => new(PluginFolders.With(chosenFolders));

    /// <summary>The plugin of that name, or null if no file claims it.</summary>
    public PluginInfo? Find(PluginRole role, string name)
    {
        bool Matches(PluginInfo plugin) => Claims(plugin, role, name);
        var usable = Plugins.Where(Matches).ToList();
        if (usable.Count == 2 && usable.FindAll(LaterNames.IsBundled) is [var bundled])
        {
            usable.Remove(bundled);
        }

        return usable.Count switch
        {
            1 => usable[0],
            0 => files.Find(file => file.Plugins.Any(Matches)) is { } broken
                ? throw new InputException(broken.Fault!)
                : null,
            _ => throw new InputException(
                $"the {PluginInfo.Noun(role)} \"{name}\" is claimed by "
                    + $"{string.Join(" and ", usable.Select(plugin => plugin.Path))}. Remove or rename one."
            ),
        };
    }

    /// <summary>Whether a user's plugin has taken the place of a bundled one of its name.</summary>
    public bool ReplacesBundled(PluginInfo used) =>
        Plugins.Any(other => other != used && Claims(other, used.Role, used.Name));

    /// <summary>Says that a name is missing, what may have been meant, and where it was looked for.</summary>
    public string Missing(PluginRole role, string name)
    {
        string[] builtIn = role == PluginRole.Agent ? [OptimalAgent.Name] : [];
        var known = Plugins.Where(plugin => plugin.Role == role).Select(plugin => plugin.Name).Concat(builtIn);
        return $"there is no {PluginInfo.Noun(role)} \"{name}\".{Spelling.Hint(name, known)} Looked in "
            + $"{string.Join(", ", Folders)}."
            + string.Concat(Faults.Select(fault => $" Passed over: {fault}"));
    }

    private static bool Claims(PluginInfo plugin, PluginRole role, string name) =>
        plugin.Role == role && plugin.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private void Add(string folder, bool reportStrays)
    {
        // A plugin's folder bears its name by convention, which spares reading each of its dependencies.
        var main = Path.Combine(folder, Path.GetFileName(folder) + ".dll");
        var paths = !reportStrays && File.Exists(main)
            ? [main]
            : Directory.EnumerateFiles(folder).Where(AgentLibrary.HasExtension);

        // Host code fits only its own build of Arena, so a copy among the user's plugins is passed over.
        var isBundled = Path.GetDirectoryName(folder) == PluginFolders.Bundled;
        var found = paths.Where(path => isBundled || !SourceFiles.IsRunner(path))
            .Order(StringComparer.Ordinal).Select(PluginFile.Inspect).ToList();
        var anyPlugin = found.Exists(file => file.Plugins.Count > 0);
        var earlier = files.ToList();
        foreach (var file in found)
        {
            var isBrokenDll =
                file.Assembly.Length == 0 && file.Path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);
            var isStray = (file.UsesContracts || isBrokenDll) && (reportStrays || !anyPlugin);
            if (file.Plugins.Count == 0 && !isStray)
            {
                continue;
            }

            // The same assembly in two search folders is one plugin, as when an installed Arena runs in a checkout.
            var twin = earlier.Find(other =>
                other.Fault is null && other.Assembly == file.Assembly && SearchFolderOf(other) != SearchFolderOf(file)
            );
            if (twin is not null)
            {
                Hidden.Add((file.Path, twin.Path));
            }
            else if (!files.Exists(other => other.Path == file.Path))
            {
                files.Add(file);
            }
        }
    }

    private string SearchFolderOf(PluginFile file) =>
        Folders.First(folder =>
            Path.GetDirectoryName(file.Path) is var parent
            && (parent == folder || Path.GetDirectoryName(parent) == folder)
        );
}
