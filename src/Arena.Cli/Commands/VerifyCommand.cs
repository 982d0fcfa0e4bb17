using System.CommandLine;
using System.Text.Json;
using Arena.Cli.Terminal;
using Arena.Reporting;
using Arena.Reporting.Tables;
using Arena.Results;
using Arena.Tools.Sharing;
using Arena.Tournaments;

namespace Arena.Cli.Commands;

internal static class VerifyCommand
{
    /// <summary>About a screenful. --json lists all.</summary>
    private const int MaxShown = 30;

    public static Command Create()
    {
        var source = ReportCommand.Folder();
        var command = new Command("verify", "Plays stored runs again, and names those that differ.") { source };
        var all = command.Flag<bool>("--all", "Replays every run, and not a sample of about half a minute.");
        var yes = command.Flag<bool>("--yes", "Runs an archive's code without asking, as it does outside a terminal.");
        var workers = command.Flag<int?>("--workers", "Runs played at once; by default one for each processor.");
        var at = command.At();
        var enter = command.WorkingFolder();
        var plugins = command.PluginFolders();
        var json = command.Json();
        command.SetAction(parsed =>
        {
            var path = Path.GetFullPath(parsed.GetRequiredValue(source));
            var settings = new RunSettings
            {
                Plugins = Array.ConvertAll(plugins(parsed), Path.GetFullPath),
                Workers = workers(parsed) is < 1 or > 4096
                    ? throw new InputException("--workers must be from 1 to 4096.") : workers(parsed),
                Cancellation = TournamentArguments.OnInterrupt(),
            };
            var start = Environment.CurrentDirectory;
            using var archive = Archive.IsOne(path) ? new Archive(path, withFiles: true) : null;
            using var store = ResultStore.Open(archive is null ? path : archive.Folder);
            var stored = store.At(at(parsed));
            try
            {
                var altered = archive is null ? [] : Enter(archive, path, asks: !yes(parsed));
                if (archive is null)
                {
                    enter(parsed, store, stored);
                }

                ResultsView.WarnIfUnfinished(Progress.Of(stored));
                var verifier = new Verifier(stored, settings);
                var log = new ProgressLog();
                verifier.Run(all(parsed), () => log.Report(new(verifier.Replayed, verifier.Chosen, TimeLeft: null)));
                return Show(verifier, altered, json(parsed));
            }
            finally
            {
                Environment.CurrentDirectory = start;
            }
        });
        return command;
    }

    /// <summary>Says that code will run, and goes to its folder. Returns the entries that have been altered.</summary>
    private static List<string> Enter(Archive archive, string path, bool asks)
    {
        var index = ArchiveIndex.Read(archive, path);
        var files = Directory.EnumerateFiles(archive.Folder, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetFileName(file)).Except([ResultStore.FileName, Archive.IndexName]).Order().ToList();
        Console.Error.WriteLine(Format.OneLine(
            $"Verifying runs the code in {Path.GetFileName(path)}, and any program that its tournament names, with "
                + $"your "
            + $"rights. Arena is no sandbox. Beside the results, it holds "
            + $"{(files.Count > 0 ? Format.FirstFew(files) : "no file")}."));
        if (asks && !Console.IsInputRedirected && !Console.IsErrorRedirected)
        {
            Console.Error.Write("Go on? [y/N] ");
            if (Console.ReadLine()?.Trim().ToUpperInvariant() is not ("Y" or "YES"))
            {
                throw new InputException("Nothing was run. arena compare and arena report read an archive safely.");
            }
        }

        var pythonPath = index.PythonPath.Select(folder => Path.Combine(archive.Folder, folder))
            .Append(Environment.GetEnvironmentVariable("PYTHONPATH") ?? "").Where(folder => folder.Length > 0);
        if (index.PythonPath.Count > 0)
        {
            Environment.SetEnvironmentVariable("PYTHONPATH", string.Join(Path.PathSeparator, pythonPath));
        }

        Environment.CurrentDirectory =
            Directory.CreateDirectory(Path.Combine(archive.Folder, index.WorkingFolder)).FullName;
        return [.. index.AlteredIn(archive)];
    }

    private static int Show(Verifier verifier, List<string> altered, bool json)
    {
        var differences = verifier.Discrepancies;
        var isSame = differences.Count + altered.Count == 0;
        if (json)
        {
            var answer =
                new { same = isSame, verifier.Stored, verifier.Replayed, altered, differences, verifier.Changes };
            Console.WriteLine(JsonSerializer.Serialize(answer, JsonSerializerOptions.Web));
            return isSame ? 0 : 1;
        }

        string[] lines =
        [
            .. altered.Select(name => $"{name} has been altered since it was packed."),
            .. differences.Take(MaxShown)
            .Select(run => $"{run.Agent} on {run.Environment}, run {run.Run}: {run.What}."),
            .. verifier.Changes.Take(MaxShown).Select(change => $"Since it was played, {change}."),
            $"Replayed {Format.Count(verifier.Replayed)} of {Format.Count(verifier.Stored, "run")}. "
                + (differences.Count == 0 ? "All give the stored numbers."
                : $"Runs that differ: {Format.Count(differences.Count)}.")
                + (verifier.Replayed < verifier.Stored ? " --all replays every one." : ""),
        ];
        Array.ForEach(lines, line => Console.WriteLine(Format.OneLine(line)));
        return isSame ? 0 : 1;
    }
}
