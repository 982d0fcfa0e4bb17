using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Hosting;
using Arena.Reporting;
using Arena.Reporting.Tables;
using Arena.Results;
using Arena.Tools.Comparing;

namespace Arena.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        var paths = new Argument<string[]>("results")
        {
            Description = "Results folders or archives, the older first.",
            Arity = new(2, 100),
        };
        var command =
            new Command("compare", "Ranks the entrants of several results, and runs none of their code.") { paths };
        var json = command.Json();
        var output = command.Flag<string>("--out", "A folder for the joined results and their report.");
        var failsIfWorse = command.Flag<bool>(
            "--fail-if-worse", "Exits with 1 if a later version of an agent is established to be worse.");
        var flags = new ReportFlags(command);
        command.SetAction(parsed =>
        {
            var temporary = Directory.CreateTempSubdirectory("arena-compare-");
            try
            {
                var folder = output(parsed) ?? temporary.FullName;
                var view = new ResultsView(json(parsed))
                {
                    WritesReport = output(parsed) is not null,
                    Selection = flags.Selection(parsed),
                    Style = flags.Style(parsed),
                };
                var successions = Join(parsed.GetRequiredValue(paths), folder);
                view.Show(folder);
                return TellOfVersions(folder, successions, failsIfWorse(parsed)) && failsIfWorse(parsed) ? 1 : 0;
            }
            finally
            {
                temporary.Delete(recursive: true);
            }
        });
        return command;
    }

    private static List<(string Older, string Newer)> Join(string[] paths, string folder)
    {
        var stores = new List<ResultStore>();
        try
        {
            Array.ForEach(paths, path => stores.Add(ResultStore.Open(path)));
            if (stores.Exists(store => store.Folder == Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))))
            {
                throw new InputException("--out is one of the folders to compare. Choose another.");
            }

            var comparer = new Comparer(
                [.. stores.Zip(Source.LabelsOf(paths), (store, label) => new Source(label, store.Latest))]);
            comparer.Write(folder, $"arena compare {CommandLine.Join(paths)}");
            comparer.Notes.ToList().ForEach(Console.Error.WriteLine);
            Console.Error.WriteLine(comparer.Unpaired.Count == 0
                ? "The seeds agree, so runs are paired."
                : Format.OneLine($"On {Format.FirstFew(comparer.Unpaired)} the random streams differ, so runs of "
                    + $"different sources are not paired."));
            return [.. comparer.Successions];
        }
        finally
        {
            stores.ForEach(store => store.Dispose());
        }
    }

    /// <summary>Returns whether a newer version is worse.</summary>
    private static bool TellOfVersions(string folder, List<(string Older, string Newer)> successions, bool isAsked)
    {
        if (successions.Count == 0)
        {
            Console.Error.Write(
                isAsked ? "warning: no agent has two versions, so --fail-if-worse tests nothing.\n" : "");
            return false;
        }

        using var store = ResultStore.Open(folder);
        var summary = Summary.Of(store.Latest, warns: false);
        var findings = successions.SelectMany(pair => Regressions.Of(summary, pair.Older, pair.Newer)).ToList();
        foreach (var line in findings.DefaultIfEmpty("No later version of an agent is established to be worse."))
        {
            Console.Error.WriteLine(Format.OneLine(line));
        }

        return findings.Count > 0;
    }
}
