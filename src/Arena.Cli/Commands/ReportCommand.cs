using System.CommandLine;
using Arena.Cli.Terminal;

namespace Arena.Cli.Commands;

internal static class ReportCommand
{
    public static Argument<string> Folder() =>
        new("folder") { Description = "The results folder, or an archive of arena pack." };

    public static Command Create()
    {
        var folder = Folder();
        var command = new Command("report", "Rebuilds the report and figures from stored results.") { folder };
        var json = command.Json();
        var at = command.At();
        var output = command.Flag<string>("--out", "The folder for the report; by default beside the results.");
        var flags = new ReportFlags(command);

        // The report is built whether or not runs failed, so the exit code does not depend on them.
        command.SetAction(parsed =>
        {
            var view = new ResultsView(json(parsed))
            {
                ReportFolder = output(parsed),
                Selection = flags.Selection(parsed),
                Style = flags.Style(parsed),
            };
            view.Show(parsed.GetRequiredValue(folder), at(parsed));
        });
        return command;
    }
}
