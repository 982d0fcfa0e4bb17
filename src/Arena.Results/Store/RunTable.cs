using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Arena.Results;

/// <summary>
/// The rows of the tables runs and failures. It uses SQLite's own calls, which box no value, as a tournament may have
/// millions of rows. Rows are read in pages, so that memory stays flat and no writer waits long.
/// </summary>
internal sealed class RunTable(Database database, sqlite3 connection) : IDisposable
{
    /// <summary>Large enough to make the query's own cost negligible, and small enough to stay in the cache.</summary>
    private const int PageBytes = 1 << 18;

    /// <summary>About what a row takes in memory besides its detail.</summary>
    private const int RowBytes = 200;

    private sqlite3_stmt? insertFinished;
    private sqlite3_stmt? insertFailure;

    public void Insert(int tournament, string pairing, PackedRun packed) => database.Guard(() =>
    {
        var run = packed.Result;
        var row = run.Status == RunStatus.Finished ? BindFinished(packed) : BindFailure(run);
        var key = run.Status == RunStatus.Finished ? packed.Inputs.RowKey(pairing) : pairing;
        Check(sqlite3_bind_int(row, 1, tournament));
        Check(sqlite3_bind_text(row, 2, key));
        Check(sqlite3_bind_int(row, 3, run.Run));
        Check(sqlite3_step(row));
    });

    /// <summary>The finished runs in a range that had been stored by the end of a tournament, in order.</summary>
    public IEnumerable<PackedRun> Finished(int tournament, string pairing, InputSet inputs, Range runs, bool withDetail)
    {
        var query = $"""
            SELECT run, steps, cost, regret, realized, regret_at_half, late_regret, truncated, stalled, stranded,
                seconds, adjusted, unfinished, gave_up, free_steps, skipped_starts, unchosen, earlier_runs, replay_check
                {(withDetail ? ", detail" : "")}
            FROM runs WHERE tournament <= ? AND pairing = ? AND run >= ? AND run < ? ORDER BY run
            """;
        return Read(query, tournament, inputs.RowKey(pairing), runs, row =>
        {
            var result = new RunResult(sqlite3_column_int(row, 0), RunStatus.Finished)
            {
                Steps = sqlite3_column_int64(row, 1),
                Cost = sqlite3_column_double(row, 2),
                Regret = sqlite3_column_double(row, 3),
                Realized = sqlite3_column_double(row, 4),
                RegretAtHalf = sqlite3_column_double(row, 5),
                LateRegret = sqlite3_column_double(row, 6),
                Truncated = sqlite3_column_int(row, 7),
                Stalled = sqlite3_column_int(row, 8),
                Stranded = sqlite3_column_int(row, 9),
                Seconds = sqlite3_column_double(row, 10),
                Adjusted = sqlite3_column_int64(row, 11),
                Unfinished = sqlite3_column_double(row, 12),
                GaveUp = sqlite3_column_int(row, 13),
                FreeSteps = sqlite3_column_int64(row, 14),
                SkippedStarts = sqlite3_column_int(row, 15),
                Unchosen = sqlite3_column_int64(row, 16),
                EarlierRuns = sqlite3_column_int(row, 17),
                Check = (ReplayCheck)sqlite3_column_int(row, 18),
            };
            return new(result, withDetail ? sqlite3_column_blob(row, 19).ToArray() : []) { Inputs = inputs };
        });
    }

    /// <summary>The runs below a number that failed in a tournament, in order.</summary>
    public IEnumerable<PackedRun> Failures(int tournament, string pairing, int end) => Read(
        "SELECT run, status, cause FROM failures WHERE tournament = ? AND pairing = ? AND run >= ? AND run < ? "
        + "ORDER BY run",
        tournament,
        pairing,
        ..end,
        row => PackedRun.Of(new(sqlite3_column_int(row, 0), (RunStatus)sqlite3_column_int(row, 1))
        {
            Cause = sqlite3_column_text(row, 2).utf8_to_string(),
        }));

    public void Dispose()
    {
        insertFinished?.Dispose();
        insertFailure?.Dispose();
    }

    private sqlite3_stmt BindFinished(PackedRun packed)
    {
        // A finished run is never replaced, as earlier tournaments show it. A merge may bring the check that it awaits.
        insertFinished ??= Prepare($"""
            INSERT INTO runs (
                tournament, pairing, run, steps, cost, regret, realized, regret_at_half, late_regret, truncated,
                stalled, stranded, seconds, detail, adjusted, unfinished, gave_up, free_steps, skipped_starts, unchosen,
                earlier_runs, replay_check, status, cause)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0, '')
            ON CONFLICT DO UPDATE SET replay_check = excluded.replay_check
                WHERE replay_check = {(int)ReplayCheck.Pending} AND regret = excluded.regret AND cost = excluded.cost
            """);
        var row = insertFinished;
        var run = packed.Result;
        sqlite3_reset(row);
        Check(sqlite3_bind_int64(row, 4, run.Steps));
        Check(sqlite3_bind_double(row, 5, run.Cost));
        Check(sqlite3_bind_double(row, 6, run.Regret));
        Check(sqlite3_bind_double(row, 7, run.Realized));
        Check(sqlite3_bind_double(row, 8, run.RegretAtHalf));
        Check(sqlite3_bind_double(row, 9, run.LateRegret));
        Check(sqlite3_bind_int(row, 10, run.Truncated));
        Check(sqlite3_bind_int(row, 11, run.Stalled));
        Check(sqlite3_bind_int(row, 12, run.Stranded));
        Check(sqlite3_bind_double(row, 13, run.Seconds));
        Check(sqlite3_bind_blob(row, 14, packed.Detail));
        Check(sqlite3_bind_int64(row, 15, run.Adjusted));
        Check(sqlite3_bind_double(row, 16, run.Unfinished));
        Check(sqlite3_bind_int(row, 17, run.GaveUp));
        Check(sqlite3_bind_int64(row, 18, run.FreeSteps));
        Check(sqlite3_bind_int(row, 19, run.SkippedStarts));
        Check(sqlite3_bind_int64(row, 20, run.Unchosen));
        Check(sqlite3_bind_int(row, 21, run.EarlierRuns));
        Check(sqlite3_bind_int(row, 22, (int)run.Check));
        return row;
    }

    private sqlite3_stmt BindFailure(RunResult run)
    {
        insertFailure ??= Prepare("INSERT OR REPLACE INTO failures VALUES (?, ?, ?, ?, ?)");
        sqlite3_reset(insertFailure);
        Check(sqlite3_bind_int(insertFailure, 4, (int)run.Status));
        Check(sqlite3_bind_text(insertFailure, 5, run.Cause));
        return insertFailure;
    }

    private IEnumerable<PackedRun> Read(
        string query, int tournament, string key, Range runs, Func<sqlite3_stmt, PackedRun> readRow)
    {
        List<PackedRun> PageFrom(int first)
        {
            using var row = Prepare(query);
            Check(sqlite3_bind_int(row, 1, tournament));
            Check(sqlite3_bind_text(row, 2, key));
            Check(sqlite3_bind_int(row, 3, first));
            Check(sqlite3_bind_int(row, 4, runs.End.Value));
            var page = new List<PackedRun>();
            var bytes = 0;
            while (bytes < PageBytes && Check(sqlite3_step(row)) == SQLITE_ROW)
            {
                page.Add(readRow(row));
                bytes += RowBytes + page[^1].Detail.Length;
            }

            return page;
        }

        var next = runs.Start.Value;
        while (database.Guard(() => PageFrom(next)) is [_, ..] page)
        {
            foreach (var run in page)
            {
                yield return run;
            }

            next = page[^1].Result.Run + 1;
        }
    }

    private sqlite3_stmt Prepare(string sql)
    {
        Check(sqlite3_prepare_v2(connection, sql, out var statement));
        return statement;
    }

    private int Check(int code)
    {
        SqliteException.ThrowExceptionForRC(code, connection);
        return code;
    }
}
