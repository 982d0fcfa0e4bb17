using System.Text.RegularExpressions;
using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Finds the label and reward files that belong to a .tra file. Any of them may be packed.</summary>
internal static partial class Companions
{
    public static string Labels(string path)
    {
        var plain = Path.ChangeExtension(Gzip.WithoutSuffix(path), ".lab");
        var copies = new[] { plain, plain + Gzip.Suffix }.Where(File.Exists);
        return copies.Any() ? Preferred(copies, path) : plain;
    }

    /// <summary>X.srew, X.trew, X.*state.rew, X.*trans.rew and PRISM's X1.srew, by their reward structure.</summary>
    public static ILookup<string, string> Rewards(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var stem = Stem(path);

        // In a folder with maze.tra and maze2.tra, maze2.srew is not a second structure of maze.tra.
        var others = FileNames(folder, "*.tra").Select(Stem).Where(other => other.Length > stem.Length).ToArray();
        return FileNames(folder, "*rew").GroupBy(Gzip.WithoutSuffix, (_, copies) => Preferred(copies, path))
            .Order(StringComparer.Ordinal)
            .Where(name => name.StartsWith(stem, StringComparison.Ordinal)
                && !others.Any(other => name.StartsWith(other, StringComparison.Ordinal)))
            .Select(name => (Name: name, Match: RewardSuffix().Match(Gzip.WithoutSuffix(name[stem.Length..]))))
            .Where(file => file.Match.Success)
            .ToLookup(
                file => file.Match.Groups["structure"].Value,
                file => Path.Combine(Path.GetDirectoryName(path)!, file.Name));
    }

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(Gzip.WithoutSuffix(path));

    private static IEnumerable<string> FileNames(string folder, string pattern) =>
        Directory.GetFiles(folder, pattern).Concat(Directory.GetFiles(folder, pattern + Gzip.Suffix))
            .Select(file => Path.GetFileName(file));

    /// <summary>Of a file and its packed copy only one counts: the one that is stored as the model is.</summary>
    private static string Preferred(IEnumerable<string> copies, string model) =>
        copies.OrderBy(copy => Gzip.IsNamed(copy) != Gzip.IsNamed(model)).First();

    [GeneratedRegex(@"^((?<structure>\d*)\.[st]rew|\.(?<structure>.*)(state|trans)\.rew)$")]
    private static partial Regex RewardSuffix();
}
