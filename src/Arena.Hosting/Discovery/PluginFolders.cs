namespace Arena.Hosting;

/// <summary>Where plugins are looked for.</summary>
internal static class PluginFolders
{
    private const string Name = "plugins";

    /// <summary>The user's folders, then plugins/ here, then the bundled ones. An earlier folder wins.</summary>
    public static IReadOnlyList<string> With(IEnumerable<string> chosen)
    {
        var folders = new List<string>();
        foreach (var folder in chosen)
        {
            folders.Add(Directory.Exists(folder) ? folder : throw new InputException(
                $"--plugins: there is no folder {Path.GetFullPath(folder)}."
                + (File.Exists(folder) ? " That is a file: name its folder, or enter it with --agent." : "")));
        }

        folders.AddRange([Name, Bundled]);
        return [.. folders.Select(folder => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))).Distinct()];
    }

    /// <summary>Beside an installed program, or for one built in a checkout, that checkout's drop folder.</summary>
    public static string Bundled { get; } = FindBundled();

    /// <summary>Whether a file came with Arena. In a checkout, users drop their own plugins beside those.</summary>
    public static bool IsBundled(string path) =>
        path.StartsWith(Path.Combine(Bundled, "Arena."), StringComparison.Ordinal);

    private static string FindBundled()
    {
        var beside = Path.Combine(AppContext.BaseDirectory, Name);
        if (!Directory.Exists(beside))
        {
            for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
            {
                if (File.Exists(Path.Combine(folder.FullName, "Arena.sln")))
                {
                    return Path.Combine(folder.FullName, Name);
                }
            }
        }

        return beside;
    }
}
