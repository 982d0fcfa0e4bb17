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
        (string Name, Type Type, Func<RunResult, bool, object?> Cell)[] numbers =
        [
            ("regret", typeof(double), (run, hasModel) => hasModel ? run.Regret : null),
            ("realized", typeof(double), (run, hasModel) => hasModel ? run.Realized : null),
            ("cost", typeof(double), (run, _) => run.Cost),
            ("steps", typeof(long), (run, _) => run.Steps),
            ("truncated", typeof(long), (run, _) => (long)run.Truncated),
            ("stalled", typeof(long), (run, _) => (long)run.Stalled),
            ("seconds", typeof(double), (run, _) => run.Seconds),
        ];
        var rows = Played(results, withDetail: false).Select(object?[] (played) =>
        [
            .. played.Keys,
            StatusOf(played.Run),
            .. numbers.Select(column => played.Finished ? column.Cell(played.Run, played.HasModel) : null),
            played.Finished ? null : played.Run.Cause.Split('\n')[0].TrimEnd(),
        ]);
        var named = numbers.Select(column => (column.Name, column.Type));
        return new([.. Keys, ("status", typeof(string)), .. named, ("cause", typeof(string))], rows);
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
