using System.Globalization;
using System.Text.RegularExpressions;
using Arena.Tournaments.Results;

namespace Arena.Tournaments.Shards;

/// <summary>One of <paramref name="Count"/> equal parts of a tournament, numbered from 0.</summary>
internal sealed partial record Shard(int Index, int Count)
{
    public const int MostShards = 100_000;

    private const string FolderName = "shards";

    /// <summary>Reads "i/N". Shard N is shard 0, so schedulers may count from 0 or from 1.</summary>
    public static Shard Parse(string text) =>
        text.Split('/') is [var left, var right]
        && int.TryParse(left, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(right, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && count is >= 1 and <= MostShards && index <= count
            ? new(index % count, count)
            : throw new InputException($"--shard is \"{text}\", but must be i/N, such as 0/4, with i at most N and N from 1 to {MostShards}.");

    /// <summary>The shard stores in a results folder.</summary>
    public static IEnumerable<(Shard Shard, string Path)> FilesIn(string folder) =>
        from path in Directory.Exists(FolderIn(folder)) ? Directory.GetFiles(FolderIn(folder)) : []
        let match = FileName().Match(Path.GetFileName(path))
        where match.Success
        let shard = new Shard(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture), int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture))
        orderby shard.Count, shard.Index
        select (shard, path);

    public static string FolderIn(string folder) => Path.Combine(folder, FolderName);

    /// <summary>
    /// The shard that plays a run. It depends on the pairing's key and the run alone, so adding agents or runs moves no
    /// run to another shard; the key also spreads pairings that have fewer runs than there are shards.
    /// </summary>
    public static Shard Of(PairingRecord pairing, int run, int count) =>
        new((int)((run + long.Parse(pairing.Key.AsSpan(0, 8), NumberStyles.HexNumber, CultureInfo.InvariantCulture)) % count), count);

    public string PathIn(string folder) => Path.Combine(FolderIn(folder), $"shard-{Index}-of-{Count}.db");

    public override string ToString() => $"{Index}/{Count}";

    [GeneratedRegex(@"^shard-([0-9]{1,6})-of-([1-9][0-9]{0,5})\.db$")]
    private static partial Regex FileName();
}
