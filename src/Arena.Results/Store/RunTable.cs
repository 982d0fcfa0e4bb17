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
    private const int RowBytes = 400;

    /// <summary>The measures that have a column of their own, as they had before format 4.</summary>
    private static readonly Measure[] InColumns = [.. Measure.All.Take(Measure.LateRegret.Index + 1)];

    private static readonly Measure[] InBlob = [.. Measure.All.Except(InColumns)];
    private static readonly string ColumnNames = string.Join(", ", InColumns.Select(measure => measure.Name));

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
            SELECT run, unchosen, earlier_runs, replay_check, measures, {(withDetail ? "detail" : "x''")}, {ColumnNames}
            FROM runs WHERE tournament <= ? AND pairing = ? AND run >= ? AND run < ? ORDER BY run
            """;
        return Read(query, tournament, inputs.RowKey(pairing), runs, row =>
        {
            var result = new RunResult(sqlite3_column_int(row, 0), RunStatus.Finished)
            {
                Unchosen = sqlite3_column_int64(row, 1),
                EarlierRuns = sqlite3_column_int(row, 2),
                Check = (ReplayCheck)sqlite3_column_int(row, 3),
            };
            result.Measures.Unpack(sqlite3_column_blob(row, 4));
            foreach (var measure in InColumns)
            {
                result.Measures[measure] = sqlite3_column_double(row, 6 + measure.Index);
            }

            return new(result, sqlite3_column_blob(row, 5).ToArray()) { Inputs = inputs };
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
                tournament, pairing, run, unchosen, earlier_runs, replay_check, measures, detail, {ColumnNames},
                status, cause)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, {string.Join(", ", InColumns.Select(_ => '?'))}, 0, '')
            ON CONFLICT DO UPDATE SET replay_check = excluded.replay_check
                WHERE replay_check = {(int)ReplayCheck.Pending} AND regret = excluded.regret AND cost = excluded.cost
            """);
        var row = insertFinished;
        var run = packed.Result;
        sqlite3_reset(row);
        Check(sqlite3_bind_int64(row, 4, run.Unchosen));
        Check(sqlite3_bind_int(row, 5, run.EarlierRuns));
        Check(sqlite3_bind_int(row, 6, (int)run.Check));
        Check(sqlite3_bind_blob(row, 7, run.Measures.Pack(InBlob)));
        Check(sqlite3_bind_blob(row, 8, packed.Detail));
        foreach (var measure in InColumns)
        {
            Check(sqlite3_bind_double(row, 9 + measure.Index, run[measure]));
        }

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
