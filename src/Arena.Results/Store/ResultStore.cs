using System.Globalization;
using System.Text.Json;

namespace Arena.Results;

/// <summary>Reads a results file, also while another process writes to it. It never changes the file.</summary>
internal sealed class ResultStore : IDisposable
{
    public const string FileName = "results.db";

    private readonly Database database;

    private Archive? archive;

    private ResultStore(Database database)
    {
        this.database = database;
        Count = database.TournamentCount;
    }

    /// <summary>The number of tournaments that the file has held. They are numbered from 1, oldest first.</summary>
    public int Count { get; }

    public StoredTournament Latest => field ??= At(Count);

    /// <summary>The folder that holds the file; for an archive, one beside it, which may not exist.</summary>
    public string Folder
    {
        get => field ?? Path.GetDirectoryName(Path.GetFullPath(database.Path))!;
        private set;
    }

    /// <summary>Opens the results of a folder or an archive, or throws <see cref="InputException"/>.</summary>
    public static ResultStore Open(string folder)
    {
        if (Archive.IsOne(folder))
        {
            return OpenArchive(folder);
        }

        var path = File.Exists(folder) ? folder : Path.Combine(folder, FileName);
        return OpenIfStarted(path) ?? throw new InputException(File.Exists(path)
            ? $"{path} names no tournament: it was stopped before its first run."
            : $"There are no results in {Path.GetFullPath(folder)}. Name the folder that arena run wrote, "
                + "or run arena merge if it holds shards.");
    }

    /// <summary>Opens a results file; null if it is missing, or its writer has stored nothing yet.</summary>
    public static ResultStore? OpenIfStarted(string path)
    {
        var store = File.Exists(path) ? new ResultStore(new(path, toWrite: false)) : null;
        if (store is { Count: 0 })
        {
            store.Dispose();
            return null;
        }

        return store;
    }

    /// <summary>One tournament, as it stood when the next began; with no number, the latest.</summary>
    public StoredTournament At(int? number)
    {
        number ??= Count;
        if (number < 1 || number > Count)
        {
            throw new InputException(
                $"There is no tournament {number} in {Folder}, which has held {Count}. arena history lists them.");
        }

        var row = database.Query("SELECT started, manifest FROM tournaments WHERE number = $0", number).Single();
        DateTimeOffset? started =
            row[0] is string time ? DateTimeOffset.Parse(time, CultureInfo.InvariantCulture) : null;
        return new(database, number.Value, started, Parse((string)row[1]));
    }

    /// <summary>The tournaments from the latest back, each read when it is reached.</summary>
    public IEnumerable<StoredTournament> LatestFirst() =>
        Enumerable.Range(1, Count).Reverse().Select(number => number == Count ? Latest : At(number));

    /// <summary>How often the runs of a <see cref="PairingRecord.ContentKey"/> have been set aside.</summary>
    public int GenerationOf(string contentKey) =>
        (int)(database.Execute("SELECT generation FROM generations WHERE pairing = $0", contentKey) as long? ?? 0);

    /// <summary>Every set of inputs that a stored run of a pairing has had, in any tournament.</summary>
    public IEnumerable<InputSet> InputsOf(PairingRecord pairing) => database
        .Query("SELECT DISTINCT list FROM inputs WHERE pairing = $0", pairing.Key)
        .Select(row => new InputSet((string)row[0]));

    /// <summary>A pairing's finished runs that serve with these sets of inputs.</summary>
    public IEnumerable<RunResult> FinishedRuns(PairingRecord pairing, IReadOnlyCollection<InputSet> inputs, int end) =>
        from set in InputSet.Serving([InputSet.Empty, .. inputs])
        from run in database.Runs.Finished(Count, pairing.Key, set, ..end, withDetail: false)
        select run.Result;

    public void Dispose()
    {
        database.Dispose();
        archive?.Dispose();
    }

    private static ResultStore OpenArchive(string path)
    {
        var archive = new Archive(path, withFiles: false);
        try
        {
            archive.CheckStore();
            var store = Open(archive.Folder);
            store.archive = archive;
            store.Folder = $"{Path.ChangeExtension(Path.GetFullPath(path), null)}-report";
            return store;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            archive.Dispose();
            throw new InputException(error.Message.Replace(archive.Folder, path, StringComparison.Ordinal));
        }
    }

    private Manifest Parse(string json)
    {
        try
        {
            var manifest = EarlierFormats.Complete(JsonSerializer.Deserialize(json, ManifestJson.Default.Manifest)!);
            return manifest.IsSound() ? manifest : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or NullReferenceException or ArgumentNullException)
        {
            throw new InputException($"{database.Path} is damaged: a tournament's description cannot be read.");
        }
    }
}
