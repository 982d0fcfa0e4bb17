using Microsoft.Data.Sqlite;

namespace Arena.Results;

/// <summary>A results file: opens it, checks its format, and words SQLite's errors.</summary>
internal sealed class Database : IDisposable
{
    /// <summary>How long to wait for another process's commit.</summary>
    private const int PatienceSeconds = 120;

    private readonly SqliteConnection connection;

    /// <summary>Opens the file. A writer, which must hold the store's lock, creates or migrates it as needed.</summary>
    public Database(string path, bool toWrite)
    {
        Path = path;

        // Even a reader asks to write, so that it can roll back what a killed writer left half done.
        connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = toWrite ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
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
                RunScript("PRAGMA trusted_schema = OFF");
                CheckFormat(toWrite);
            });
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            connection.Dispose();
            throw;
        }

        Runs = new(this, connection.Handle!);
    }

    public string Path { get; }

    public RunTable Runs { get; }

    public int TournamentCount => IsBlank ? 0 : (int)(long)Execute("SELECT count(*) FROM tournaments")!;

    /// <summary>Whether the file has no tables, as when its writer was killed at the very start.</summary>
    private bool IsBlank => Execute("SELECT count(*) FROM sqlite_schema") is 0L;

    /// <summary>
    /// Runs a statement whose parameters are $0, $1 and so on, and returns the first value that it yields.
    /// </summary>
    public object? Execute(string sql, params object[] values) => Guard(() =>
    {
        using var command = CommandFor(sql, values);
        return command.ExecuteScalar();
    });

    /// <summary>Runs a query with parameters as <see cref="Execute"/> takes them, and returns its rows.</summary>
    public List<object[]> Query(string sql, params object[] values) => Guard(() =>
    {
        using var command = CommandFor(sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    });

    public void Guard(Action action) =>
        Guard(() =>
        {
            action();
            return 0;
        });

    public T Guard<T>(Func<T> action)
    {
        const int Corrupt = 11;
        const int NotADatabase = 26;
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

    private SqliteCommand CommandFor(string sql, object[] values)
    {
        var command = new SqliteCommand(sql, connection);
        for (var k = 0; k < values.Length; k++)
        {
            command.Parameters.AddWithValue($"${k}", values[k]);
        }

        return command;
    }

    /// <summary>Unlike <see cref="Execute"/>, this reports an error in any of the statements.</summary>
    private void RunScript(string sql)
    {
        using var command = CommandFor(sql, []);
        command.ExecuteNonQuery();
    }

    private void CheckFormat(bool toWrite)
    {
        if (IsBlank)
        {
            if (toWrite)
            {
                RunScript(Schema.Creation);
            }

            return;
        }

        if ((long)Execute("PRAGMA application_id")! != Schema.ApplicationId)
        {
            throw new InputException($"{Path} is no Arena results file. Move it away, or choose another folder.");
        }

        var format = (long)Execute("PRAGMA user_version")!;
        if (format is >= 1 and < Schema.Format)
        {
            RunScript(toWrite ? EarlierFormats.Migration(format) : EarlierFormats.Views(format));
        }
        else if (format != Schema.Format)
        {
            throw new InputException(
                $"{Path} has format {format}, but this Arena reads up to {Schema.Format}. Install a newer Arena.");
        }
    }
}
