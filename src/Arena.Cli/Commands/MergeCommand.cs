using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Tournaments.Shards;

namespace Arena.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create()
    {
        var folder = ReportCommand.Folder();
        var command = new Command("merge", "Joins a folder's shards, and writes the report.") { folder };
        var json = command.Json();
        command.SetAction(parsed => Merge(Path.GetFullPath(parsed.GetRequiredValue(folder)), json(parsed)));
        return command;
    }

    public static int Merge(string folder, bool json)
    {
        var (missing, count) = new ShardSet(folder).Merge();
        var code = new ResultsView(json).Show(folder);
        if (missing.Count > 0)
        {
            Console.Error.WriteLine(
                $"Missing or unfinished: {(missing.Count == 1 ? "shard" : "shards")} {string.Join(", ", missing)} of "
                + $"{count}, counted from 0. The report is partial. Submit again, "
                + $"or run --shard {missing.Min}/{count}.");
        }

        return missing.Count > 0 ? 1 : code;
    }
}
