using System.CommandLine;
using Arena.Cli.Terminal;

namespace Arena.Cli.Commands;

internal static class ReportCommand
{
    public static Argument<string> Folder() => new("folder") { Description = "The results folder." };

    public static Command Create()
    {
        var folder = Folder();
        var command = new Command("report", "Rebuilds the report and figures from stored results.") { folder };
        var json = command.Json();
        var at = command.At();
        var output = command.Flag<string>("--out", "The folder for the report; by default beside the results.");

        // The report is built whether or not runs failed, so the exit code does not depend on them.
        command.SetAction(parsed =>
        {
            ResultsView.Show(parsed.GetRequiredValue(folder), json(parsed), at(parsed), output(parsed));
        });
        return command;
    }
}
