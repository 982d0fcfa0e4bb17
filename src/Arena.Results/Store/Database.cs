using Microsoft.Data.Sqlite;

namespace Arena.Results;

/// <summary>A results file: opens it, checks its format, and words SQLite's errors.</summary>
internal sealed class Database : IDisposable
{
    public const int FormatVersion = 1;

    /// <summary>"ARNA", in SQLite's application_id.</summary>
    private const int ApplicationId = 0x41524E41;

    /// <summary>How long to wait for another process's commit.</summary>
    private const int PatienceSeconds = 120;

    // The default rollback journal is kept on purpose: a write-ahead log is unsafe on network file systems.
    private static readonly string Schema = $"""
        PRAGMA page_size = 32768;
        BEGIN;
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {FormatVersion};
        CREATE TABLE manifest (id INTEGER PRIMARY KEY CHECK (id = 1), json TEXT NOT NULL);
        {RunTable.Schema}
        COMMIT;
        """;

    private readonly SqliteConnection connection;

    /// <summary>Opens the file; with <paramref name="create"/>, a missing or empty one becomes a new store.</summary>
    public Database(string path, bool create)
    {
        Path = path;

        // Even a reader asks to write, so that it can roll back what a killed writer left half done.
        connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
                Pooling = false,
                DefaultTimeout = PatienceSeconds,
            }.ToString()
        );
        try
        {
            Guard(() =>
            {
                connection.Open();
                SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, 1000 * PatienceSeconds);
                CheckFormat(create);
            });
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            connection.Dispose();
            throw;
        }

        Runs = new(connection.Handle!);
    }

    public string Path { get; }

    /// <summary>Its calls belong inside <see cref="Guard(Action)"/>.</summary>
    public RunTable Runs { get; }

    /// <summary>Whether the file has no tables, as when its writer was killed at the very start.</summary>
    public bool IsBlank => Execute("SELECT count(*) FROM sqlite_schema") is 0L;

    /// <summary>
    /// Runs statements whose parameters are $0, $1 and so on, and returns the first value that they yield.
    /// </summary>
    public object? Execute(string sql, params object[] values) =>
        Guard(() =>
        {
            using var command = new SqliteCommand(sql, connection);
            for (var k = 0; k < values.Length; k++)
            {
                command.Parameters.AddWithValue($"${k}", values[k]);
            }

            return command.ExecuteScalar();
        });

    public void Guard(Action action) =>
        Guard(() =>
        {
            action();
            return 0;
        });

    public T Guard<T>(Func<T> action)
    {
        const int Corrupt = 11,
            NotADatabase = 26;
        try
        {
            return action();
        }
        catch (SqliteException error) when (error.SqliteErrorCode is Corrupt or NotADatabase)
        {
            throw new InputException(
                $"{Path} is damaged, or is no Arena results file. Move it away, or choose another folder."
            );
        }
        catch (SqliteException error)
        {
            throw new IOException(
                $"{Path}: {error.Message} Committed runs are safe; once this is mended, "
                    + "the same command goes on from them."
            );
        }
    }

    public void Dispose()
    {
        Runs.Dispose();
        connection.Dispose();
    }

    private void CheckFormat(bool create)
    {
        if (IsBlank)
        {
            _ = create ? Execute(Schema) : null;
            return;
        }

        if ((long)Execute("PRAGMA application_id")! != ApplicationId)
        {
            throw new InputException($"{Path} is no Arena results file. Move it away, or choose another folder.");
        }

        if (Execute("PRAGMA user_version") is long version and not FormatVersion)
        {
            throw new InputException(
                $"{Path} has format {version}, but this Arena reads format {FormatVersion}. Install a newer Arena."
            );
        }
    }
}
