using System.Text.RegularExpressions;

namespace Arena.Hosting;

/// <summary>The project from which a user builds a plugin. Arena loads DLLs, and builds nothing itself.</summary>
internal static partial class PluginProject
{
    /// <summary>The folders searched for a DLL's project. bin/x64/Release/net10.0/RID/publish is six deep.</summary>
    private const int MaxDepth = 7;

    private static readonly string[] ProjectExtensions = [".csproj", ".fsproj", ".vbproj"];
    private static readonly string[] CodeExtensions = [".cs", ".fs", ".vb"];
    private static readonly string[] OutputFolders = ["bin", "obj"];

    /// <summary>Whether a path names a project or its code, in place of the DLL.</summary>
    public static bool IsSource(string path) => IsProject(path) || HasExtension(path, CodeExtensions);

    /// <summary>Says how to get from a project, or a file of its code, to a DLL.</summary>
    /// <param name="written">The path as the user wrote it.</param>
    /// <param name="file">Its full path.</param>
    public static string HintToBuild(string written, string file)
    {
        var found = IsProject(file) ? file : ProjectsIn(new FileInfo(file).Directory!).FirstOrDefault();
        if (found is null)
        {
            return $"{written} is source code, but Arena loads DLLs. Put it in a project, such as arena new writes, "
                + "build that, and name its DLL.";
        }

        var folder = Path.GetDirectoryName(written)!;
        var framework = Property(found, "TargetFramework") ?? $"net{Environment.Version.Major}.0";
        var dll = Path.Combine(folder, "bin", "Release", framework, $"{AssemblyOf(found)}.dll");
        return $"{written} is source code, but Arena loads DLLs. Build it with "
            + $"dotnet build {Path.Combine(folder, Path.GetFileName(found))} -c Release, and name the DLL: {dll}";
    }

    /// <summary>Says that a DLL's project has changed since it was built; null if not, or if none is near.</summary>
    public static string? NoteIfStale(string dll)
    {
        if (ProjectOf(dll) is not { } project)
        {
            return null;
        }

        var newest = SourcesIn(new FileInfo(project).Directory!).MaxBy(source => source.LastWriteTimeUtc);
        return newest?.LastWriteTimeUtc > File.GetLastWriteTimeUtc(dll)
            ? $"{dll} is older than {newest.FullName}, so it may not hold your last edit. Build {project} again."
            : null;
    }

    /// <summary>It is in a folder above the DLL, or beside one in a folder of the DLL's name.</summary>
    private static string? ProjectOf(string dll)
    {
        var name = Path.GetFileNameWithoutExtension(dll);
        var folder = new FileInfo(dll).Directory;
        for (var depth = 0; folder is not null && depth < MaxDepth; depth++, folder = folder.Parent)
        {
            var near = ProjectsIn(folder).Concat(ProjectsIn(new(Path.Combine(folder.FullName, name))));
            if (near.FirstOrDefault(project => AssemblyOf(project) == name) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private static IEnumerable<string> ProjectsIn(DirectoryInfo folder) => folder.Exists
        ? folder.EnumerateFiles("*proj", new EnumerationOptions()).Select(file => file.FullName).Where(IsProject)
        : [];

    /// <summary>A folder with a project of its own, such as the tests, is no part of this one.</summary>
    private static IEnumerable<FileInfo> SourcesIn(DirectoryInfo folder)
    {
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };
        var inner = folder.EnumerateDirectories("*", options)
            .Where(other => !OutputFolders.Contains(other.Name) && !ProjectsIn(other).Any());
        var own = folder.EnumerateFiles("*", options).Where(file => IsSource(file.Name));
        return own.Concat(inner.SelectMany(SourcesIn));
    }

    private static string AssemblyOf(string project) =>
        Property(project, "AssemblyName") ?? Path.GetFileNameWithoutExtension(project);

    /// <summary>A property that the project's own file sets to plain text, or null.</summary>
    private static string? Property(string project, string name)
    {
        try
        {
            return PlainProperty().Matches(File.ReadAllText(project))
                .FirstOrDefault(match => match.Groups["name"].Value == name)?.Groups["value"].Value.Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool IsProject(string path) => HasExtension(path, ProjectExtensions);

    private static bool HasExtension(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"<(?<name>\w+)>(?<value>[^<$]+)</")]
    private static partial Regex PlainProperty();
}
