using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Reporting;
using Arena.Tournaments.Results;

namespace Arena.Cli.Commands;

internal static class ReportCommand
{
    public static Argument<string> Folder() => new("folder") { Description = "The folder that arena run wrote." };

    public static Command Create()
    {
        var folder = Folder();
        var json = new Option<bool>("--json") { Description = "Print the results as JSON." };
        var command = new Command("report", "Rebuild the report and figures from stored results.") { folder, json };
        command.SetAction(parsed =>
        {
            using var store = ResultStore.OpenToRead(parsed.GetRequiredValue(folder));
            var summary = Summary.Of(store);
            if (parsed.GetValue(json))
            {
                using var output = Console.OpenStandardOutput();
                SummaryJson.Write(summary, output);
            }
            else
            {
                Leaderboard.Print(summary);
            }

            Console.Error.WriteLine($"Report: {Report.Write(store, summary, parsed.GetRequiredValue(folder))}");
        });
        return command;
    }
}
