using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Reporting;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Results;

namespace Arena.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var tournament = new Argument<string>("tournament") { Description = "A tournament file, or a preset's name." };
        var command = new Command("run", "Plays a tournament, or the runs of it that are still missing.")
        {
            tournament,
        };
        Func<ParseResult, T?> Flag<T>(string name, string description)
        {
            var option = new Option<T>(name) { Description = description };
            command.Add(option);
            return parsed => parsed.GetValue(option);
        }

        var output = Flag<string>("--out", "The results folder; by default results/NAME.");
        var runs = Flag<int?>("--runs", "Runs of each pairing.");
        var episodes = Flag<int?>("--episodes", "Episodes in each run.");
        var seed = Flag<long?>("--seed", "The seed of all random streams.");
        var workers = Flag<int?>("--workers", "Runs played at once; by default one for each processor.");
        var plugins = Flag<string[]>("--plugins", "Another folder of plugins. May be repeated.");
        var agents = Flag<string[]>("--agent", "Adds an entrant, by name or file. May be repeated.");
        var json = Flag<bool>("--json", "Prints the results as JSON.");
        var inProcess = Flag<bool>("--in-process", "Plays without worker processes, for a debugger.");
        var stepTimeout = Flag<double?>("--step-timeout", "Seconds that one step may take; by default 30.");
        var runTimeout = Flag<double?>("--run-timeout", "Seconds that one run may take; by default no limit.");
        var memory = Flag<int?>("--memory", "Megabytes that one worker may use; by default 4096.");
        var giveUpAfter = Flag<int?>("--give-up-after", "Failed runs in a row that end a pairing; by default 5.");
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(tournament),
                json(parsed),
                new()
                {
                    Out = output(parsed),
                    Runs = runs(parsed),
                    Episodes = episodes(parsed),
                    Seed = seed(parsed),
                    Workers = workers(parsed),
                    Plugins = plugins(parsed) ?? [],
                    Agents = agents(parsed) ?? [],
                    InProcess = inProcess(parsed),
                    StepTimeout = stepTimeout(parsed),
                    RunTimeout = runTimeout(parsed),
                    Memory = memory(parsed),
                    GiveUpAfter = giveUpAfter(parsed),
                    Progress = new ProgressLine(),
                }
            )
        );
        return command;
    }

    private static int Run(string tournament, bool json, RunSettings settings)
    {
        // Standard output is for results alone, even when plugins print in this process.
        var output = Console.Out;
        Console.SetOut(Console.Error);
        var stop = new CancellationTokenSource();
        Console.CancelKeyPress += (_, press) =>
        {
            press.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        };

        var file = TournamentFile.Load(tournament, new Messages(Console.Error));
        using var runner = new Runner(file, settings with { Cancellation = stop.Token });
        runner.Play();
        using var results = ResultStore.OpenToRead(runner.Folder);
        var summary = Summary.Of(results);
        Console.SetOut(output);
        if (json)
        {
            SummaryJson.Write(summary, Console.OpenStandardOutput());
        }
        else
        {
            Leaderboard.Print(summary);
        }

        Explain(summary);
        Console.Error.WriteLine($"Report: {Report.Write(results, summary, runner.Folder)}");
        return summary.Failed > 0 ? 1 : 0;
    }

    /// <summary>Lists the skipped pairs and the first failures, with their reasons.</summary>
    private static void Explain(Summary summary)
    {
        foreach (var (environment, agent, reason) in summary.Manifest.Skipped)
        {
            Console.Error.WriteLine($"Skipped {agent} on {environment}: {reason}.");
        }

        foreach (var pairing in summary.Pairings)
        {
            var (environment, agent, _) = pairing.Record;
            foreach (var failure in pairing.Failures.OrderBy(failure => failure.FirstRun).Take(3))
            {
                Console.Error.WriteLine($"Failed: {agent} on {environment}, run {failure.FirstRun}, {failure.Cause}");
            }
        }
    }
}
