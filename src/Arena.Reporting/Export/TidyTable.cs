using Arena.Reporting.Compatibility;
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
        var uncounted = EarlierRelease.Of(results.Manifest) is null ? null : EarlierRelease.Uncounted;
        List<(string Name, Type Type, Func<PlayedRun, object?> Cell)> columns =
        [
            ("status", typeof(string), played => StatusOf(played.Run)),
            .. Measure.All.Select<Measure, (string, Type, Func<PlayedRun, object?>)>(measure => (
                measure.Name,
                measure.IsCount ? typeof(long) : typeof(double),
                played => measure == uncounted ? null : played.CellOf(measure))),
        ];

        // Programs may read by position, so the cause stays where release 1.0 had it.
        columns.Insert(
            columns.FindIndex(column => column.Name == Measure.Seconds.Name) + 1,
            ("cause", typeof(string), played => played.Finished ? null : played.Run.Cause.Split('\n')[0].TrimEnd()));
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
        Measure[] stated =
        [
            .. Played(results, withDetail: false).Select(played => played.Run.Measures).Where(run => run.HasCurves)
                .SelectMany(run => Measure.All.Where(measure => run.CurveOf(measure).Length > 0))
                .Distinct().OrderBy(measure => measure.Index),
        ];
        string[] numbers =
        [
            "regret", "realized", "cost",
            .. names.Select(name => $"diagnostic_{name}"),
            .. stated.Select(measure => measure.Name),
        ];
        return new(
            [.. Keys, ("episode", typeof(long)), .. numbers.Select(name => (name, typeof(double)))],
            finished.SelectMany(played => CurveRows(played, names, stated)));
    }

    /// <summary>The table with a last column that holds a notice, if there is one.</summary>
    public TidyTable With(string? notice) => notice is null
        ? this
        : new([.. Columns, ("notice", typeof(string))], Rows.Select(object?[] (row) => [.. row, notice]));

    private static string StatusOf(RunResult run) => run.Status switch
    {
        RunStatus.Finished => "finished",
        RunStatus.Declined => "declined",
        RunStatus.Aborted => "given-up",
        _ => "failed",
    };

    private static IEnumerable<object?[]> CurveRows(PlayedRun played, string[] names, Measure[] stated)
    {
        var detail = played.Run.Detail!;
        var curves = names.Select(name => Array.Find(detail.Diagnostics, curve => curve.Name == name)).ToArray();
        var episodes = Checkpoints.For(played.Environment.Episodes, played.Environment.LogEpisodes);
        var asked = Checkpoints.ForStatements(played.Environment.Episodes);
        double? StatedAt(int episode, Measure measure) =>
            played.Run.Measures.CurveOf(measure) is [_, ..] curve && Array.IndexOf(asked, episode) is >= 0 and var k
            && !double.IsNaN(curve[k]) ? curve[k] : null;
        return episodes.Select(object?[] (episode, i) =>
        [
            .. played.Keys,
            (long)episode,
            played.HasModel ? detail.Regret[i] : null,
            played.HasModel ? detail.Realized[i] : null,
            played.HasModel ? null : detail.Regret[i],
            .. curves.Select(curve => curve is null || float.IsNaN(curve.Values[i]) ? (double?)null : curve.Values[i]),
            .. stated.Select(measure => StatedAt(episode, measure)),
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

        public object? CellOf(Measure measure) =>
            double.IsNaN(Run[measure]) || (measure.NeedsModel && !HasModel) ? null
            : measure.IsCount ? (object)Run.Count(measure)
            : Run[measure];
    }
}
