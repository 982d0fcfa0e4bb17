namespace Arena.Results;

/// <summary>
/// The stores of earlier releases. Format 1 holds one tournament, and its failed runs among the finished ones. Formats
/// 2 and 3 lack only some columns of the table runs.
/// </summary>
internal static class EarlierFormats
{
    private const string HistoryViews = """
        CREATE TEMP VIEW tournaments AS SELECT 1 AS number, NULL AS started, json AS manifest FROM main.manifest;
        CREATE TEMP VIEW failures AS
            SELECT 1 AS tournament, pairing, run, status, cause FROM main.runs WHERE status <> 0;
        CREATE TEMP TABLE inputs (pairing, tournament, list);
        CREATE TEMP TABLE generations (pairing, generation);
        """;

    private const string HistoryMigration = $"""
        {Schema.HistoryTables}
        INSERT INTO tournaments SELECT 1, NULL, json FROM manifest;
        INSERT INTO failures SELECT 1, pairing, run, status, cause FROM runs WHERE status <> 0;
        DELETE FROM runs WHERE status <> 0;
        DROP TABLE manifest;
        """;

    /// <summary>Each later column of runs, with the format that added it and its value in older rows.</summary>
    private static readonly (int Format, string Name, string Type, string Value)[] AddedColumns =
    [
        (2, "stranded", "INTEGER", "0"),
        (2, "adjusted", "INTEGER", "0"),
        (2, "tournament", "INTEGER", "1"),
        (3, "unfinished", "REAL", "0"),
        (3, "gave_up", "INTEGER", "0"),
        (3, "free_steps", "INTEGER", "0"),
        (3, "skipped_starts", "INTEGER", "0"),
        (3, "unchosen", "INTEGER", "0"),
        (4, "earlier_runs", "INTEGER", "0"),
        (4, "replay_check", "INTEGER", "0"),
        (4, "measures", "BLOB", "x''"),
    ];

    private static readonly Dictionary<string, string> Observations = new()
    {
        ["Tabular"] = "one sampled transition",
        ["Positive"] = "the whole flow vector",
    };

    private static readonly Dictionary<string, string> HardnessNames = new()
    {
        ["Steps an episode"] = "Steps per episode",
        ["Visits to tell"] = "Samples to separate the best two actions",
        ["Worst state"] = "B* / V*(start)",
    };

    /// <summary>Shows a store as one of the present format, without writing to it.</summary>
    public static string Views(long format)
    {
        var columns = AddedColumns.Where(column => column.Format > format)
            .Select(column => $"{column.Value} AS {column.Name}");
        return $"""
            PRAGMA temp_store = MEMORY;
            {(format == 1 ? HistoryViews : "")}
            CREATE TEMP VIEW runs AS SELECT *, {string.Join(", ", columns)} FROM main.runs WHERE status = 0;
            """;
    }

    /// <summary>One transaction, so that a kill leaves the store whole in one format or the other.</summary>
    public static string Migration(long format)
    {
        var additions = AddedColumns.Where(column => column.Format > format).Select(column =>
            $"ALTER TABLE runs ADD COLUMN {column.Name} {column.Type} NOT NULL DEFAULT {column.Value};");
        return $"""
            BEGIN IMMEDIATE;
            {(format == 1 ? HistoryMigration : "")}
            {string.Concat(additions)}
            PRAGMA user_version = {Schema.Format};
            COMMIT;
            """;
    }

    /// <summary>
    /// Fills in what an agent sees, which release 1.0 left to its report to say, and gives the measures of hardness
    /// their present names.
    /// </summary>
    public static Manifest Complete(Manifest manifest) => manifest with
    {
        Environments = [.. manifest.Environments.Select(record => record with { Facts = Complete(record.Facts) })],
    };

    private static EnvironmentFacts Complete(EnvironmentFacts facts) => facts with
    {
        Observation = facts.Observation ?? Observations.GetValueOrDefault(facts.Kind),
        Hardness = facts.Hardness
            ?.Select(measure => measure with { Name = HardnessNames.GetValueOrDefault(measure.Name, measure.Name) })
            .ToList(),
    };
}
