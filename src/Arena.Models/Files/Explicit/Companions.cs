using System.Text.RegularExpressions;

namespace Arena.Models.Files;

/// <summary>Finds the label and reward files that belong to a .tra file.</summary>
internal static partial class Companions
{
    public static string Labels(string path) => Path.ChangeExtension(path, ".lab");

    /// <summary>X.srew, X.trew, X.*state.rew, X.*trans.rew and PRISM's X1.srew, by their reward structure.</summary>
    public static ILookup<string, string> Rewards(string path)
    {
        var (folder, stem) = (Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFileNameWithoutExtension(path));

        // In a folder with maze.tra and maze2.tra, maze2.srew is not a second structure of maze.tra.
        var others = Directory.GetFiles(folder, "*.tra").Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(other => other.Length > stem.Length).ToArray();
        return Directory.GetFiles(folder, "*rew").Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal)
            .Where(name => name.StartsWith(stem, StringComparison.Ordinal)
                && !others.Any(other => name.StartsWith(other, StringComparison.Ordinal)))
            .Select(name => (Name: name, Match: RewardSuffix().Match(name[stem.Length..])))
            .Where(file => file.Match.Success)
            .ToLookup(
                file => file.Match.Groups["structure"].Value,
                file => Path.Combine(Path.GetDirectoryName(path)!, file.Name));
    }

    [GeneratedRegex(@"^((?<structure>\d*)\.[st]rew|\.(?<structure>.*)(state|trans)\.rew)$")]
    private static partial Regex RewardSuffix();
}
