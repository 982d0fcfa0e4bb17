using System.Text.Json;

namespace Arena.Results;

/// <summary>Reads a results file, also while another process writes to it.</summary>
internal sealed class ResultStore : IResults, IDisposable
{
    public const string FileName = "results.db";

    private readonly Database database;

    public ResultStore(string path)
        : this(new Database(path, create: false))
    {
    }

    private ResultStore(Database database, string? manifest = null)
    {
        this.database = database;
        try
        {
            Planned = FormatOne.Complete(JsonSerializer.Deserialize(
                manifest ?? ManifestText(database) ?? "", ManifestJson.Default.Manifest)!);
        }
        catch (JsonException)
        {
            database.Dispose();
            throw new InputException(
                $"{database.Path} names no tournament: it is damaged, or was stopped before its first run.");
        }
    }

    /// <summary>The tournament as it was planned, before any agent declined a pairing.</summary>
    public Manifest Planned { get; }

    public Manifest Manifest => field ??= WithoutDeclined();

    /// <summary>Opens the results of a folder, or throws <see cref="InputException"/>.</summary>
    public static ResultStore OpenToRead(string folder)
    {
        var path =
            Path.GetFileName(folder) == FileName && File.Exists(folder) ? folder : Path.Combine(folder, FileName);
        return File.Exists(path)
            ? new(path)
            : throw new InputException(
                $"There are no results in {Path.GetFullPath(folder)}. Name the folder that arena run wrote"
                + ", or run arena merge if it holds shards."
            );
    }

    /// <summary>Opens a results file; null if it is missing, or its writer has stored nothing yet.</summary>
    public static ResultStore? OpenIfStarted(string path)
    {
        var database = File.Exists(path) ? new Database(path, create: false) : null;
        if (database is not null && ManifestText(database) is { } manifest)
        {
            return new(database, manifest);
        }

        database?.Dispose();
        return null;
    }

    public IEnumerable<RunResult> Runs(PairingRecord pairing, bool withDetail)
    {
        var planned = Planned.RunsOf(pairing);
        var rule = new GiveUpRule(planned, Planned.GiveUpAfter);

        // Workers may have played past the point of giving up. Dropping those runs keeps results independent of them.
        foreach (var packed in Stored(pairing, planned, withDetail).TakeWhile(row => row.Result.Run < rule.End))
        {
            if (packed.Result.Status != RunStatus.Finished)
            {
                rule.AddFailure(packed.Result.Run);
            }

            yield return packed.Unpack();
        }

        for (var run = rule.End; run < planned; run++)
        {
            yield return RunResult.GivenUp(run);
        }
    }

    /// <summary>A pairing's rows as they are stored, up to a number of runs.</summary>
    public IEnumerable<PackedRun> Stored(PairingRecord pairing, int runs, bool withDetail)
    {
        var next = 0;
        while (database.Guard(() => database.Runs.ReadPage(pairing.Key, next, runs, withDetail)) is [_, ..] page)
        {
            foreach (var row in page)
            {
                yield return row;
            }

            next = page[^1].Result.Run + 1;
        }
    }

    public void Dispose() => database.Dispose();

    private static string? ManifestText(Database database) =>
        database.IsBlank ? null : database.Execute("SELECT json FROM manifest") as string;

    private Manifest WithoutDeclined()
    {
        // Only an agent that declines the very first run declines the pairing; later it would be choosing its runs.
        var (kept, skipped) = (new List<PairingRecord>(), Planned.Skipped.ToList());
        foreach (var pairing in Planned.Pairings)
        {
            var reason = database.Execute(
                "SELECT cause FROM runs WHERE pairing = $0 AND run = 0 AND status = $1",
                pairing.Key,
                (int)RunStatus.Declined
            );
            if (reason is string text)
            {
                skipped.Add(new(pairing.Environment, pairing.Agent, text));
            }
            else
            {
                kept.Add(pairing);
            }
        }

        return Planned with
        {
            Pairings = kept,
            Skipped = skipped,
        };
    }
}
