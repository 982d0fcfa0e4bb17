using System.Text.Json;

namespace Arena.Results;

/// <summary>
/// The one writer of a results file. Any thread may add runs; they become durable together at each commit.
/// </summary>
internal sealed class ResultWriter : IDisposable
{
    private readonly Lock gate = new();
    private readonly FileStream exclusion;
    private readonly Database database;
    private bool inTransaction;

    /// <summary>
    /// Opens or creates the file. Runs of earlier tournaments stay in it, in case they are asked for again.
    /// </summary>
    public ResultWriter(string path, Manifest manifest)
    {
        exclusion = Exclude(path);
        try
        {
            database = new(path, create: true);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            exclusion.Dispose();
            throw;
        }

        Begin();
        database.Execute(
            "INSERT OR REPLACE INTO manifest VALUES (1, $0)",
            JsonSerializer.Serialize(manifest, ManifestJson.Default.Manifest)
        );

        // A failure may have been the machine's fault or a limit's, so it is always tried again.
        foreach (var pairing in manifest.Pairings)
        {
            database.Execute(
                "DELETE FROM runs WHERE pairing = $0 AND status <> $1",
                pairing.Key,
                (int)RunStatus.Finished
            );
        }

        Commit();
    }

    public void Add(PairingRecord pairing, PackedRun packed)
    {
        lock (gate)
        {
            Begin();
            database.Guard(() => database.Runs.Insert(pairing.Key, packed));
        }
    }

    public void Commit()
    {
        lock (gate)
        {
            if (inTransaction)
            {
                inTransaction = false;
                database.Execute("COMMIT");
            }
        }
    }

    public void Dispose()
    {
        database.Dispose();
        exclusion.Dispose();
    }

    /// <summary>Takes a lock that the operating system releases however this process ends.</summary>
    private static FileStream Exclude(string path)
    {
        var (folder, marker) = (Path.GetDirectoryName(Path.GetFullPath(path))!, Path.ChangeExtension(path, ".lock"));
        try
        {
            Directory.CreateDirectory(folder);
            return new(marker, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
            throw new InputException(
                $"Another arena command is writing to {folder}. Wait for it, or choose another --out."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Results cannot be written to {folder}: {error.Message}");
        }
    }

    private void Begin()
    {
        if (!inTransaction)
        {
            database.Execute("BEGIN IMMEDIATE");
            inTransaction = true;
        }
    }
}
