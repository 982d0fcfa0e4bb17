using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Arena.Hosting;

/// <summary>
/// Finds the files beside a plugin's DLL that may configure it. In a folder of the plugin's own, that is every file.
/// Among other things, it is those that bear the DLL's name, or that its code names.
/// </summary>
internal static partial class SideFiles
{
    /// <summary>What a build or a run leaves behind, and no plugin reads.</summary>
    private static readonly string[] ByProducts = [".pdb", ".log", ".deps.json", ".runtimeconfig.json"];

    /// <param name="dll">The plugin's full path.</param>
    /// <param name="workFolder">The tournament's folder, which is never the plugin's own.</param>
    public static List<string> Of(string dll, string workFolder)
    {
        var folder = new DirectoryInfo(Path.GetDirectoryName(dll)!);
        var stem = Path.GetFileNameWithoutExtension(dll);
        var entries = Entries(folder);
        if (!IsOwnFolder(folder, stem, workFolder))
        {
            var literals = Literals(dll);
            entries = entries.Where(entry =>
                entry.Name.StartsWith(stem + ".", StringComparison.OrdinalIgnoreCase)
                || literals.Exists(literal => Names(literal, entry)));
        }

        return [.. entries.SelectMany(FilesIn).Order(StringComparer.Ordinal)];
    }

    private static bool IsOwnFolder(DirectoryInfo folder, string stem, string workFolder)
    {
        var holdsWork = (workFolder + Path.DirectorySeparatorChar)
            .StartsWith(folder.FullName + Path.DirectorySeparatorChar, StringComparison.Ordinal);
        var isBuildOutput = folder.GetFiles("*.deps.json") is [var only] && only.Name == $"{stem}.deps.json";
        return !holdsWork && (isBuildOutput || folder.Name == stem);
    }

    private static IEnumerable<string> FilesIn(FileSystemInfo entry) =>
        entry is DirectoryInfo folder ? Entries(folder).SelectMany(FilesIn) : [entry.FullName];

    private static IEnumerable<FileSystemInfo> Entries(DirectoryInfo folder) =>
        folder.EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 }).Where(entry =>
            entry is DirectoryInfo inner ? !IsForeign(inner) : !IsByProduct(entry.FullName));

    /// <summary>Results, another build, a tool's own folder, or a link that could lead back here.</summary>
    private static bool IsForeign(DirectoryInfo folder) =>
        folder.Name is ['.', ..] or "__pycache__" or "results" or "obj"
        || (folder.ResolveLinkTarget(returnFinalTarget: true) is { } target
            && folder.FullName.StartsWith(target.FullName + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        || File.Exists(Path.Combine(folder.FullName, "results.lock"))
        || folder.EnumerateFiles("*.deps.json", new EnumerationOptions()).Any();

    private static bool IsByProduct(string path) =>
        !File.Exists(path)
        || Array.Exists(ByProducts, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        || (path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && IsDocumentation(path))
        || Path.GetFileName(path) == $"{PluginFile.Contracts.Name}.dll";

    /// <summary>The compiler's documentation of a DLL, as against a file of settings that bears its name.</summary>
    private static bool IsDocumentation(string path) =>
        File.Exists(Path.ChangeExtension(path, ".dll"))
        && File.ReadLines(path).Take(3).Any(line => line.Contains("<doc>", StringComparison.Ordinal));

    /// <summary>Whether a string in the code is a path through this entry, or a pattern for its extension.</summary>
    private static bool Names(string literal, FileSystemInfo entry) =>
        literal.Split('/', '\\').Contains(entry.Name, StringComparer.OrdinalIgnoreCase)
        || (Extension().IsMatch(literal)
            && entry.Name.EndsWith(literal.TrimStart('*'), StringComparison.OrdinalIgnoreCase));

    private static List<string> Literals(string dll)
    {
        using var image = new PEReader(File.OpenRead(dll));
        var metadata = image.GetMetadataReader();
        var literals = new List<string>();
        var handle = metadata.GetNextHandle(MetadataTokens.UserStringHandle(0));
        while (!handle.IsNil)
        {
            literals.Add(metadata.GetUserString(handle));
            handle = metadata.GetNextHandle(handle);
        }

        return literals;
    }

    [GeneratedRegex(@"^\*?\.[A-Za-z]\w*$")]
    private static partial Regex Extension();
}
