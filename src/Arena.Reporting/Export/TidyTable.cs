using Arena.Results;

namespace Arena.Reporting.Export;

/// <summary>Rows to export, streamed from the store. A cell is a string, a long, a double or null.</summary>
internal sealed record TidyTable(IReadOnlyList<(string Name, Type Type)> Columns, IEnumerable<object?[]> Rows)
{
    private static readonly (string, Type)[] Keys =
        [("environment", typeof(string)), ("agent", typeof(string)), ("run", typeof(long))];

    /// <summary>A row for each run, failed ones included.</summary>
    public static TidyTable Runs(IResults results)
    {
        static object? Total(PlayedRun played, object? value) => played.Finished ? value : null;
        var countsGivingUp = results.Manifest.ChargesCutEpisodes;

        // New columns go last, for programs that read by position.
        (string Name, Type Type, Func<PlayedRun, object?> Cell)[] columns =
        [
            ("status", typeof(string), played => StatusOf(played.Run)),
            ("regret", typeof(double), played => Total(played, played.HasModel ? played.Run.Regret : null)),
            ("realized", typeof(double), played => Total(played, played.HasModel ? played.Run.Realized : null)),
            ("cost", typeof(double), played => Total(played, played.Run.Cost)),
            ("steps", typeof(long), played => Total(played, played.Run.Steps)),
            ("truncated", typeof(long), played => Total(played, (long)played.Run.Truncated)),
            ("stalled", typeof(long), played => Total(played, (long)played.Run.Stalled)),
            ("seconds", typeof(double), played => Total(played, played.Run.Seconds)),
            ("cause", typeof(string), played => played.Finished ? null : played.Run.Cause.Split('\n')[0].TrimEnd()),
            ("stranded", typeof(long), played => Total(played, (long)played.Run.Stranded)),
            ("unfinished", typeof(double), played => Total(played, played.Run.Unfinished)),
            ("gave_up", typeof(long), played => Total(played, countsGivingUp ? (long)played.Run.GaveUp : null)),
            ("free_steps", typeof(long), played => Total(played, played.Run.FreeSteps)),
        ];
        var rows = Played(results, withDetail: false)
            .Select(object?[] (played) => [.. played.Keys, .. columns.Select(column => column.Cell(played))]);
        return new([.. Keys, .. columns.Select(column => (column.Name, column.Type))], rows);
    }

    /// <summary>A row for each checkpoint of each finished run, with a column for each diagnostic.</summary>
    public static TidyTable Curves(IResults results)
    {
        var finished = Played(results, withDetail: true).Where(played => played.Finished);
        string[] names =
        [
            .. finished.SelectMany(played => played.Run.Detail!.Diagnostics, (_, curve) => curve.Name)
                .Distinct().Order(StringComparer.Ordinal),
        ];
        string[] numbers = ["regret", "realized", "cost", .. names.Select(name => $"diagnostic_{name}")];
        return new(
            [.. Keys, ("episode", typeof(long)), .. numbers.Select(name => (name, typeof(double)))],
            finished.SelectMany(played => CurveRows(played, names)));
    }

    /// <summary>The table with a last column that holds a notice, if there is one.</summary>
    public TidyTable With(string? notice) => notice is null
        ? this
        : new([.. Columns, ("notice", typeof(string))], Rows.Select(object?[] (row) => [.. row, notice]));

    private static string StatusOf(RunResult run) => run.Status switch
    {
        RunStatus.Finished => "finished",
        RunStatus.Declined => "declined",
        RunStatus.GivenUp => "given-up",
        _ => "failed",
    };

    private static IEnumerable<object?[]> CurveRows(PlayedRun played, string[] names)
    {
        var detail = played.Run.Detail!;
        var curves = names.Select(name => Array.Find(detail.Diagnostics, curve => curve.Name == name)).ToArray();
        var episodes = Checkpoints.For(played.Environment.Episodes, played.Environment.LogEpisodes);
        return episodes.Select(object?[] (episode, i) =>
        [
            .. played.Keys,
            (long)episode,
            played.HasModel ? detail.Regret[i] : null,
            played.HasModel ? detail.Realized[i] : null,
            played.HasModel ? null : detail.Regret[i],
            .. curves.Select(curve => curve is null || float.IsNaN(curve.Values[i]) ? (double?)null : curve.Values[i]),
        ]);
    }

    private static IEnumerable<PlayedRun> Played(IResults results, bool withDetail) =>
        from pairing in results.Manifest.Pairings
        let environment = results.Manifest.Environments.First(record => record.Entry.Name == pairing.Environment)
        from run in results.Runs(pairing, withDetail)
        select new PlayedRun([pairing.Environment, pairing.Agent, (long)run.Run], environment, run);

    private sealed record PlayedRun(object[] Keys, EnvironmentRecord Environment, RunResult Run)
    {
        public bool Finished => Run.Status == RunStatus.Finished;

        public bool HasModel => Environment.Facts.StartValue is not null;
    }
}
