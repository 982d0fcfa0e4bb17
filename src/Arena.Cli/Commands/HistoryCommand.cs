using System.CommandLine;
using System.Text.Json;
using Arena.Cli.Terminal;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Cli.Commands;

internal static class HistoryCommand
{
    /// <summary>The table names this many changes of a tournament, and the JSON all.</summary>
    private const int MaxChangesShown = 3;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static Command Create()
    {
        var folder = ReportCommand.Folder();
        var command = new Command("history", "Lists the tournaments that a folder has held, oldest first.") { folder };
        var json = command.Json();
        command.SetAction(parsed =>
        {
            using var store = ResultStore.Open(parsed.GetRequiredValue(folder));
            var rows = Rows(store);
            if (json(parsed))
            {
                Console.WriteLine(JsonSerializer.Serialize(new { tournaments = rows }, Json));
            }
            else
            {
                Print(rows, store.Folder);
            }
        });
        return command;
    }

    private static List<Row> Rows(ResultStore store)
    {
        var rows = new List<Row>();
        StoredTournament? last = null;
        foreach (var tournament in Enumerable.Range(1, store.Count).Select(number => store.At(number)))
        {
            var manifest = tournament.Manifest;
            var counts = manifest.Pairings.SelectMany(pairing => tournament.Runs(pairing, withDetail: false))
                .CountBy(run => run.Status == RunStatus.Finished).ToDictionary();
            rows.Add(new(
                tournament.Number,
                tournament.Started,
                manifest.Name,
                manifest.Command,
                Runs: manifest.Pairings.Sum(pairing => (long)manifest.RunsOf(pairing)),
                Finished: counts.GetValueOrDefault(true),
                Failed: counts.GetValueOrDefault(false),
                last is null ? [] : [.. ChangesBetween(last, tournament).Distinct()]));
            last = tournament;
        }

        return rows;
    }

    private static IEnumerable<string> ChangesBetween(StoredTournament earlier, StoredTournament later)
    {
        static IEnumerable<string> Names(Manifest manifest) =>
            manifest.Environments.Select(environment => environment.Entry).Concat(manifest.Agents)
                .Select(entry => entry.Name);
        var changedInputs =
            from pairing in later.Planned.Pairings
            from set in earlier.InputsOf(pairing)
            let name = set.ConflictWith(later.InputsOf(pairing))
            where name is not null
            select $"{name} changed";
        return
        [
            .. Names(later.Planned).Except(Names(earlier.Planned)).Select(name => $"{name} was added"),
            .. Names(earlier.Planned).Except(Names(later.Planned)).Select(name => $"{name} was removed"),
            .. later.Planned.Pairings.SelectMany(pairing => Changes.Between(earlier.Planned, later.Planned, pairing)),
            .. changedInputs,
        ];
    }

    private static void Print(List<Row> rows, string folder) => TextTable.Print(Table.Of(
        $"The tournaments of {folder}. arena report and arena export take --at N.",
        rows,
        (Column.Numbers("N"), row => $"{row.Number}"),
        (Column.Words("Started"), row => $"{row.Started?.ToLocalTime():yyyy-MM-dd HH:mm}"),
        (Column.Words("Name"), row => row.Name),
        (Column.Numbers("Finished"), row => $"{row.Finished} of {row.Runs}"),
        (Column.Numbers("Failed"), row => row.Failed > 0 ? $"{row.Failed}" : ""),
        (Column.Words("Command"), row => row.Command),
        (Column.Words("Changes"), row => Abridged(row.Changes))));

    private static string Abridged(string[] changes) => string.Join("; ", changes.Take(MaxChangesShown))
        + (changes.Length > MaxChangesShown ? $"; {changes.Length - MaxChangesShown} more in --json" : "");

    /// <summary>The members are the keys of the JSON.</summary>
    private sealed record Row(
        int Number,
        DateTimeOffset? Started,
        string Name,
        string Command,
        long Runs,
        int Finished,
        int Failed,
        string[] Changes);
}
