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
    private readonly Dictionary<string, HashSet<InputSet>> inputs = [];
    private bool inTransaction;
    private int tournament;

    /// <summary>Locks the file against other writers, and opens, creates or migrates it.</summary>
    public ResultWriter(string path)
    {
        exclusion = Exclude(path);
        try
        {
            database = new(path, toWrite: true);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            exclusion.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Makes a tournament the latest. If it already is, it goes on, and otherwise it is added to the history.
    /// </summary>
    /// <param name="manifest">The tournament.</param>
    /// <param name="inputsOf">The sets of inputs whose stored runs serve a pairing, besides the empty one.</param>
    public void Begin(Manifest manifest, Func<PairingRecord, IEnumerable<InputSet>> inputsOf)
    {
        var json = JsonSerializer.Serialize(manifest, ManifestJson.Default.Manifest);
        foreach (var pairing in manifest.Pairings)
        {
            inputs[pairing.Key] = [.. inputsOf(pairing)];
        }

        BeginTransaction();
        tournament = database.TournamentCount;
        if (!GoesOn(json))
        {
            tournament++;
            database.Execute("INSERT INTO tournaments VALUES ($0, $1, $2)", tournament, $"{DateTime.UtcNow:O}", json);
        }

        // A failure may have been the machine's fault or a limit's, so it is always tried again.
        database.Execute("DELETE FROM failures WHERE tournament = $0", tournament);
        foreach (var pairing in manifest.Pairings)
        {
            RaiseGeneration(pairing.ContentKey, pairing.Generation);
            foreach (var set in inputs[pairing.Key])
            {
                InsertInputs(pairing, set);
            }
        }

        Commit();
    }

    /// <summary>Records how many runs each pairing of the present tournament now has.</summary>
    public void SetRuns(Manifest manifest)
    {
        lock (gate)
        {
            BeginTransaction();
            database.Execute(
                "UPDATE tournaments SET manifest = json_set(manifest, '$.runsByKey', json($1)) WHERE number = $0",
                tournament,
                JsonSerializer.Serialize(manifest.RunsByKey!, ManifestJson.Default.IReadOnlyDictionaryStringInt32));
        }
    }

    /// <summary>
    /// The name of an input of which the tournament's other runs of a pairing had another version, or null.
    /// </summary>
    public string? ConflictOf(PairingRecord pairing, InputSet set)
    {
        lock (gate)
        {
            var known = inputs[pairing.Key];
            return set == InputSet.Empty || known.Contains(set) ? null : set.ConflictWith(known);
        }
    }

    public void Add(PairingRecord pairing, PackedRun packed)
    {
        lock (gate)
        {
            BeginTransaction();
            if (packed.Inputs != InputSet.Empty && inputs[pairing.Key].Add(packed.Inputs))
            {
                InsertInputs(pairing, packed.Inputs);
            }

            database.Runs.Insert(tournament, pairing.Key, packed);
        }
    }

    /// <summary>The sets of inputs whose runs serve a pairing in this tournament.</summary>
    public List<InputSet> InputsOf(PairingRecord pairing)
    {
        lock (gate)
        {
            return ServingSets(pairing);
        }
    }

    /// <summary>A pairing's runs in a range that serve this tournament, and await their check.</summary>
    public List<RunResult> Unchecked(PairingRecord pairing, Range runs, bool withDetail)
    {
        lock (gate)
        {
            return
            [
                .. from set in ServingSets(pairing)
                   from run in database.Runs.Finished(tournament, pairing.Key, set, runs, withDetail)
                   where run.Result.Check == ReplayCheck.Pending
                   select run.Unpack(),
            ];
        }
    }

    /// <summary>Gives the outcome of their check to those of a pairing's first runs that await it.</summary>
    public void MarkChecked(PairingRecord pairing, int runs, ReplayCheck outcome)
    {
        lock (gate)
        {
            BeginTransaction();
            ServingSets(pairing).ForEach(set => database.Execute(
                "UPDATE runs SET replay_check = $0 WHERE pairing = $1 AND run < $2 AND replay_check = $3",
                (int)outcome,
                set.RowKey(pairing.Key),
                runs,
                (int)ReplayCheck.Pending));
        }
    }

    /// <summary>
    /// From now on only runs that had a process of their own serve a pairing. Earlier tournaments show the others.
    /// </summary>
    public void RequireOwnProcesses(PairingRecord pairing)
    {
        lock (gate)
        {
            BeginTransaction();
            inputs[pairing.Key].Add(InputSet.OwnProcess);
            InsertInputs(pairing, InputSet.OwnProcess);
            database.Execute("DELETE FROM failures WHERE tournament = $0 AND pairing = $1", tournament, pairing.Key);
        }
    }

    /// <summary>Keeps a pairing's runs from serving any later command. This tournament still shows them.</summary>
    public void SetAside(PairingRecord pairing)
    {
        lock (gate)
        {
            BeginTransaction();
            RaiseGeneration(pairing.ContentKey, pairing.Generation + 1);
        }
    }

    /// <summary>
    /// Deletes the finished runs of a tournament. Only a shard's store, which has no history, may do this.
    /// </summary>
    public void Discard(Manifest manifest)
    {
        BeginTransaction();
        foreach (var pairing in manifest.Pairings)
        {
            // The range holds the key alone and the key with each set of inputs, as a comma follows a plus.
            database.Execute("DELETE FROM runs WHERE pairing >= $0 AND pairing < $1", pairing.Key, $"{pairing.Key},");
        }

        Commit();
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
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var marker = Path.ChangeExtension(path, ".lock");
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

    /// <summary>
    /// Whether the latest tournament is this one, from whichever folder it was started, and no input that its runs had
    /// has changed since.
    /// </summary>
    private bool GoesOn(string json) =>
        database.Execute(
            "SELECT json_remove(manifest, $2, $3) = json_remove($1, $2, $3) FROM tournaments WHERE number = $0",
            tournament,
            json,
            "$.workingFolder",
            "$.runsByKey") is 1L
        && database.Query("SELECT pairing, list FROM inputs WHERE tournament = $0", tournament)
            .TrueForAll(row => inputs[(string)row[0]].Contains(new((string)row[1])));

    private List<InputSet> ServingSets(PairingRecord pairing) =>
        InputSet.Serving([InputSet.Empty, .. inputs[pairing.Key]]);

    private void InsertInputs(PairingRecord pairing, InputSet set) =>
        database.Execute("INSERT OR IGNORE INTO inputs VALUES ($0, $1, $2)", pairing.Key, tournament, set.Text);

    private void RaiseGeneration(string contentKey, int generation)
    {
        if (generation > 0)
        {
            database.Execute(
                "INSERT INTO generations VALUES ($0, $1) ON CONFLICT DO UPDATE SET generation = max(generation, $1)",
                contentKey,
                generation);
        }
    }

    private void BeginTransaction()
    {
        if (!inTransaction)
        {
            database.Execute("BEGIN IMMEDIATE");
            inTransaction = true;
        }
    }
}
