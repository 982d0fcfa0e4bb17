namespace Arena.Results;

/// <summary>The tables of format 4, which docs/reference/results.md describes.</summary>
internal static class Schema
{
    public const int Format = 4;

    /// <summary>"ARNA", in SQLite's application_id.</summary>
    public const int ApplicationId = 0x41524E41;

    /// <summary>The tables that format 1 lacks.</summary>
    public const string HistoryTables = """
        CREATE TABLE tournaments (number INTEGER PRIMARY KEY, started TEXT, manifest TEXT NOT NULL);
        CREATE TABLE failures (
            tournament INTEGER NOT NULL, pairing TEXT NOT NULL, run INTEGER NOT NULL, status INTEGER NOT NULL,
            cause TEXT NOT NULL, PRIMARY KEY (tournament, pairing, run));
        CREATE TABLE inputs (
            pairing TEXT NOT NULL, tournament INTEGER NOT NULL, list TEXT NOT NULL,
            PRIMARY KEY (pairing, tournament, list));
        CREATE TABLE generations (pairing TEXT PRIMARY KEY, generation INTEGER NOT NULL);
        """;

    // The default rollback journal is kept on purpose: a write-ahead log is unsafe on network file systems.
    // Runs keeps the columns status and cause of format 1, so that a migration rewrites no finished run.
    public static readonly string Creation = $"""
        PRAGMA page_size = 32768;
        BEGIN;
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {Format};
        CREATE TABLE runs (
            pairing TEXT NOT NULL, run INTEGER NOT NULL, status INTEGER NOT NULL, cause TEXT NOT NULL,
            steps INTEGER NOT NULL, cost REAL NOT NULL, regret REAL NOT NULL, realized REAL NOT NULL,
            regret_at_half REAL NOT NULL, late_regret REAL NOT NULL, truncated INTEGER NOT NULL,
            stalled INTEGER NOT NULL, seconds REAL NOT NULL, detail BLOB NOT NULL,
            stranded INTEGER NOT NULL, adjusted INTEGER NOT NULL, tournament INTEGER NOT NULL,
            unfinished REAL NOT NULL, gave_up INTEGER NOT NULL, free_steps INTEGER NOT NULL,
            skipped_starts INTEGER NOT NULL, unchosen INTEGER NOT NULL, earlier_runs INTEGER NOT NULL,
            replay_check INTEGER NOT NULL, measures BLOB NOT NULL, PRIMARY KEY (pairing, run));
        {HistoryTables}
        COMMIT;
        """;
}
