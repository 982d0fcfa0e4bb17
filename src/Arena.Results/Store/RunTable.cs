using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Arena.Results;

/// <summary>
/// The rows of the table runs. It uses SQLite's own calls, which box no value, as a tournament may have millions of
/// rows.
/// </summary>
internal sealed class RunTable(sqlite3 connection) : IDisposable
{
    public const string Schema = """
        CREATE TABLE runs (
            pairing TEXT NOT NULL, run INTEGER NOT NULL, status INTEGER NOT NULL, cause TEXT NOT NULL,
            steps INTEGER NOT NULL, cost REAL NOT NULL, regret REAL NOT NULL, realized REAL NOT NULL,
            regret_at_half REAL NOT NULL, late_regret REAL NOT NULL, truncated INTEGER NOT NULL,
            stalled INTEGER NOT NULL, seconds REAL NOT NULL, detail BLOB NOT NULL,
            PRIMARY KEY (pairing, run));
        """;

    /// <summary>
    /// Rows are read in pages of about this many bytes, so memory stays flat and no writer waits long.
    /// </summary>
    private const int PageBytes = 1 << 18;

    private sqlite3_stmt? insert;

    public void Insert(string pairing, PackedRun packed)
    {
        var run = packed.Result;
        var row = insert ??= Prepare("INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
        sqlite3_reset(row);
        Check(sqlite3_bind_text(row, 1, pairing));
        Check(sqlite3_bind_int(row, 2, run.Run));
        Check(sqlite3_bind_int(row, 3, (int)run.Status));
        Check(sqlite3_bind_text(row, 4, run.Cause));
        Check(sqlite3_bind_int64(row, 5, run.Steps));
        Check(sqlite3_bind_double(row, 6, run.Cost));
        Check(sqlite3_bind_double(row, 7, run.Regret));
        Check(sqlite3_bind_double(row, 8, run.Realized));
        Check(sqlite3_bind_double(row, 9, run.RegretAtHalf));
        Check(sqlite3_bind_double(row, 10, run.LateRegret));
        Check(sqlite3_bind_int(row, 11, run.Truncated));
        Check(sqlite3_bind_int(row, 12, run.Stalled));
        Check(sqlite3_bind_double(row, 13, run.Seconds));
        Check(sqlite3_bind_blob(row, 14, packed.Detail));
        Check(sqlite3_step(row));
    }

    /// <summary>The next page of a pairing's runs, from one number up to another; empty at the end.</summary>
    public List<PackedRun> ReadPage(string pairing, int from, int end, bool withDetail)
    {
        using var row = Prepare($"""
            SELECT run, status, cause, steps, cost, regret, realized, regret_at_half, late_regret, truncated, stalled,
                seconds{(withDetail ? ", detail" : "")}
            FROM runs WHERE pairing = ? AND run >= ? AND run < ? ORDER BY run
            """);
        Check(sqlite3_bind_text(row, 1, pairing));
        Check(sqlite3_bind_int(row, 2, from));
        Check(sqlite3_bind_int(row, 3, end));
        var page = new List<PackedRun>();
        for (var bytes = 0; bytes < PageBytes && Check(sqlite3_step(row)) == SQLITE_ROW;)
        {
            var result = new RunResult(sqlite3_column_int(row, 0), (RunStatus)sqlite3_column_int(row, 1))
            {
                Cause = sqlite3_column_text(row, 2).utf8_to_string(),
                Steps = sqlite3_column_int64(row, 3),
                Cost = sqlite3_column_double(row, 4),
                Regret = sqlite3_column_double(row, 5),
                Realized = sqlite3_column_double(row, 6),
                RegretAtHalf = sqlite3_column_double(row, 7),
                LateRegret = sqlite3_column_double(row, 8),
                Truncated = sqlite3_column_int(row, 9),
                Stalled = sqlite3_column_int(row, 10),
                Seconds = sqlite3_column_double(row, 11),
            };
            page.Add(new(result, withDetail ? sqlite3_column_blob(row, 12).ToArray() : []));
            bytes += 200 + page[^1].Detail.Length;
        }

        return page;
    }

    public void Dispose() => insert?.Dispose();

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
