namespace Arena.Results;

/// <summary>
/// The stores of release 1.0, which hold one tournament, and their failed runs among the finished ones.
/// </summary>
internal static class FormatOne
{
    /// <summary>Shows such a store as one of format 2, without writing to it.</summary>
    public const string Views = """
        PRAGMA temp_store = MEMORY;
        CREATE TEMP VIEW tournaments AS SELECT 1 AS number, NULL AS started, json AS manifest FROM main.manifest;
        CREATE TEMP VIEW runs AS
            SELECT *, 0 AS stranded, 0 AS adjusted, 1 AS tournament FROM main.runs WHERE status = 0;
        CREATE TEMP VIEW failures AS
            SELECT 1 AS tournament, pairing, run, status, cause FROM main.runs WHERE status <> 0;
        CREATE TEMP TABLE inputs (pairing, tournament, list);
        CREATE TEMP TABLE generations (pairing, generation);
        """;

    /// <summary>One transaction, so that a kill leaves the store whole in one format or the other.</summary>
    public const string Migration = $"""
        BEGIN IMMEDIATE;
        {Schema.HistoryTables}
        INSERT INTO tournaments SELECT 1, NULL, json FROM manifest;
        INSERT INTO failures SELECT 1, pairing, run, status, cause FROM runs WHERE status <> 0;
        DELETE FROM runs WHERE status <> 0;
        ALTER TABLE runs ADD COLUMN stranded INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE runs ADD COLUMN adjusted INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE runs ADD COLUMN tournament INTEGER NOT NULL DEFAULT 1;
        DROP TABLE manifest;
        PRAGMA user_version = 2;
        COMMIT;
        """;

    private static readonly Dictionary<string, string> Observations = new()
    {
        ["Tabular"] = "one sampled transition",
        ["Positive"] = "the whole flow vector",
    };

    /// <summary>Fills in what an agent sees, which that release left to its report to say.</summary>
    public static Manifest Complete(Manifest manifest) => manifest with
    {
        Environments =
        [
            .. manifest.Environments.Select(environment => environment.Facts is { Observation: null } facts
                ? environment with { Facts = facts with { Observation = Observations.GetValueOrDefault(facts.Kind) } }
                : environment),
        ],
    };
}
