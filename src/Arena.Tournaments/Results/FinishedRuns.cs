namespace Arena.Tournaments.Results;

/// <summary>Which runs some results files already hold, whatever tournament each last played.</summary>
internal sealed class FinishedRuns(params string[] paths) : IDisposable
{
    private readonly List<Database> databases =
        [.. paths.Distinct().Where(path => File.Exists(path) && new FileInfo(path).Length > 0).Select(path => new Database(path, create: false))];

    /// <summary>Those of <paramref name="runs"/> that no file holds as finished.</summary>
    public List<int> Lacking(PairingRecord pairing, IEnumerable<int> runs)
    {
        var finished = new HashSet<int>();
        foreach (var database in databases)
        {
            database.Guard(() =>
            {
                using var command = database.Command("SELECT run FROM runs WHERE pairing = $0 AND status = $1", pairing.Key, (int)RunStatus.Finished);
                using var row = command.ExecuteReader();
                while (row.Read())
                {
                    finished.Add(row.GetInt32(0));
                }
            });
        }

        return [.. runs.Where(run => !finished.Contains(run))];
    }

    public void Dispose() => databases.ForEach(database => database.Dispose());
}
