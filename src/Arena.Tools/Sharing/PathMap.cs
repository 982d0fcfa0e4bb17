using System.Text.RegularExpressions;
using Arena.Results;

namespace Arena.Tools.Sharing;

/// <summary>
/// Gives files their places in an archive, and takes the absolute paths out of text. Files keep their places relative
/// to each other. Those that share no folder but the root of the file system go in separate trees.
/// </summary>
internal sealed partial class PathMap
{
    private readonly List<string> roots;

    /// <param name="folders">Full paths of all the folders that hold something to pack.</param>
    public PathMap(IEnumerable<string> folders) => roots =
    [
        .. folders.Select(folder => Slashed(folder).Split('/'))
            .GroupBy(parts => string.Join('/', parts.Take(2)))
            .Select(group => string.Join('/', group.Aggregate(SharedStart))),
    ];

    /// <summary>The name in the archive of a file or a folder that lies in one of the given folders.</summary>
    public string PlaceOf(string path)
    {
        var tree = roots.FindIndex(root => $"{Slashed(path)}/".StartsWith($"{root}/", StringComparison.Ordinal));
        return $"{Archive.FilesFolder}/{tree}{Slashed(path)[roots[tree].Length..]}";
    }

    /// <summary>
    /// Makes the paths in a text lead to the same files within the archive. Of any other absolute path, it keeps the
    /// last name.
    /// </summary>
    /// <param name="text">Such as a tournament file, a command or an error.</param>
    /// <param name="from">The full path of the folder from which its relative paths start.</param>
    public string Rewrite(string text, string from)
    {
        foreach (var root in roots.Where(root => root.Length > 0))
        {
            var relative = Slashed(Path.GetRelativePath(PlaceOf(from), PlaceOf(root)));
            var isOtherTree = PlaceOf(root).Split('/')[1] != PlaceOf(from).Split('/')[1];
            var upwards = isOtherTree ? @"(?:\.\./)*(?:\.\.)?" : "";
            var spelled = Regex.Escape(root).Replace("/", @"(?:/|\\+)", StringComparison.Ordinal);
            text = Regex.Replace(text, $@"(?<![\w./-]){upwards}{spelled}(?![\w.-])", _ => relative);
        }

        return AbsolutePath().Replace(text, "${name}");
    }

    private static string Slashed(string path) => path.Replace(Path.DirectorySeparatorChar, '/').TrimEnd('/');

    private static string[] SharedStart(string[] one, string[] other) =>
        [.. one.Zip(other).TakeWhile(pair => pair.First == pair.Second).Select(pair => pair.First)];

    [GeneratedRegex(@"(?<![\w.:/\\~)\]*-])(?:/|[A-Z]:[/\\]+)(?:[\w.@+-]+[/\\]+)+(?<name>[\w.@+-]*)")]
    private static partial Regex AbsolutePath();
}
