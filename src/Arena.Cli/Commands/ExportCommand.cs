using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Reporting;
using Arena.Reporting.Export;
using Arena.Results;

namespace Arena.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var folder = ReportCommand.Folder();
        var file = new Argument<string>("file") { Description = "The .csv or .parquet file to write." };
        var curves = new Option<bool>("--curves") { Description = "Writes a row for each checkpoint of each run." };
        var command = new Command("export", "Writes a row for each run, as CSV or Parquet.") { folder, file, curves };
        var at = command.At();
        command.SetAction(parsed =>
        {
            using var store = ResultStore.Open(parsed.GetRequiredValue(folder));
            var results = store.At(at(parsed));
            var path = parsed.GetRequiredValue(file);
            var progress = Progress.Of(results);
            ResultsView.WarnIfUnfinished(progress);
            var table = parsed.GetValue(curves) ? TidyTable.Curves(results) : TidyTable.Runs(results);
            TidyFile.Write(table.With(progress.Notice), path);
            Console.Error.WriteLine($"Wrote {Path.GetFullPath(path)}");
        });
        return command;
    }
}
