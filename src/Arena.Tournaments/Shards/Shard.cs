using System.Globalization;
using Arena.Results;

namespace Arena.Tournaments.Shards;

/// <summary>One of <paramref name="Count"/> equal parts of a tournament, numbered from 0.</summary>
internal sealed record Shard(int Index, int Count)
{
    public const int MaxShards = 100_000;

    /// <summary>Reads "i/N". Shard N is shard 0, so schedulers may count from 0 or from 1.</summary>
    public static Shard Parse(string text) =>
        (text.Split('/') is [var index, var count] ? Read(index, count) : null) ?? throw new InputException(
            $"--shard is \"{text}\", but must be i/N, such as 0/4, with i at most N and N from 1 to {MaxShards}.");

    /// <summary>Where the shards of a results folder keep their files.</summary>
    public static string FolderIn(string results) => Path.Combine(results, "shards");

    /// <summary>The shards that have a store in a results folder.</summary>
    public static List<Shard> StoredIn(string results) =>
    [
        .. from path in Directory.Exists(FolderIn(results)) ? Directory.GetFiles(FolderIn(results), "*.db") : []
           let shard = Path.GetFileNameWithoutExtension(path).Split('-') is ["shard", var index, "of", var count]
               ? Read(index, count)
               : null
           where shard is not null && shard.StoreIn(results) == path
           orderby shard.Count, shard.Index
           select shard,
    ];

    /// <summary>
    /// Gives the shard that plays a run. It depends on the pairing's key and the run alone, so adding agents or runs
    /// moves no run to another shard. The key spreads pairings that have fewer runs than there are shards.
    /// </summary>
    public static Func<int, int> Dealer(PairingRecord pairing, int count)
    {
        var offset = Convert.ToInt64(pairing.Key[..8], 16);
        return run => (int)((run + offset) % count);
    }

    /// <summary>Rising numbers as "0-3,7", the form that Slurm takes.</summary>
    public static string Ranges(IEnumerable<int> rising) => string.Join(
        ',',
        rising.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
            .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}-{range.Last()}"));

    public string StoreIn(string results) => Path.Combine(FolderIn(results), $"shard-{Index}-of-{Count}.db");

    public override string ToString() => $"{Index}/{Count}";

    private static Shard? Read(string left, string right) =>
        int.TryParse(left, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(right, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && count is >= 1 and <= MaxShards && index <= count
            ? new(index % count, count)
            : null;
}
