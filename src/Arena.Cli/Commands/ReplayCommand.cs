using System.CommandLine;
using Arena.Cli.Replaying;
using Arena.Reporting.Export;
using Arena.Results;
using Arena.Tournaments.Replaying;

namespace Arena.Cli.Commands;

internal static class ReplayCommand
{
    /// <summary>The exit code of a program that Ctrl-C has ended.</summary>
    private const int Interrupted = 130;

    public static Command Create()
    {
        var folder = ReportCommand.Folder();
        var command = new Command("replay", "Plays one stored run again, and prints its steps.") { folder };
        var agent = command.Flag<string>("--agent", "The agent's name, if there are several.");
        var environment = command.Flag<string>("--environment", "The environment's name, if there are several.");
        var run = command.Flag<int?>("--run", "From 0; by default the first that failed, or else the costliest.");
        var episodes = command.Flag<string>("--episodes", "The episodes to show, from 0: 7, 10-19, 10- or last.");
        var mistakes = command.Flag<bool>("--mistakes", "Shows only the steps with regret.");
        var limit = command.Flag<int?>(
            "--limit", $"The most steps to show; by default {StepWindow.DefaultLimit}, and 0 for all.");
        var policy = command.Flag<string>("--policy", "A .csv or .parquet file for the agent's last stated policy.");
        var at = command.At();
        var enter = command.WorkingFolder();
        var plugins = command.PluginFolders();
        var json = command.Json();
        command.SetAction(parsed =>
        {
            using var store = ResultStore.Open(Path.GetFullPath(parsed.GetRequiredValue(folder)));
            var stored = StoredRun.Find(store.At(at(parsed)), agent(parsed), environment(parsed), run(parsed));
            var window = new StepWindow(stored, episodes(parsed), mistakes(parsed), limit(parsed));
            var pluginFolders = Array.ConvertAll(plugins(parsed), Path.GetFullPath);
            var policyPath = policy(parsed) is { } path ? Path.GetFullPath(path) : null;
            enter(parsed, store, stored.Tournament);
            IReplayView view = json(parsed) ? new ReplayJson(stored) : new ReplayText(stored, run(parsed) is null);
            return Play(stored, pluginFolders, window, view, policyPath);
        });
        return command;
    }

    private static void WritePolicy(Replay replay, StoredRun stored, string path)
    {
        var choices = replay.LastPolicy ?? throw new InputException(
            $"{stored.Pairing.Agent} stated no policy at the end of this run, so {path} was not written.");
        (string, Type)[] columns =
        [
            ("state", typeof(string)), ("action", typeof(string)), ("weight", typeof(double)),
                ("regret", typeof(double)),
        ];
        var rows = choices.Select(object?[] (choice) => [choice.State, choice.Action, choice.Weight, choice.Regret]);
        TidyFile.Write(new(columns, rows), path);
        Console.Error.WriteLine($"Wrote {path}.");
    }

    private static int Play(StoredRun stored, string[] plugins, StepWindow window, IReplayView view, string? policy)
    {
        try
        {
            using var replay = new Replay(stored, plugins, Console.Error, TournamentArguments.OnInterrupt());
            view.Begin(replay.FindChanges());
            var replayed = replay.Play(window.Choice, step => window.Offer(step, view.Show), policy is not null);
            window.Finish(view.Show);
            view.End(replayed, window.HasLeftOut);
            if (policy is not null)
            {
                WritePolicy(replay, stored, policy);
            }

            return stored.Matches(replayed) ? 0 : 1;
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine("\nStopped before the replay could be compared with the stored run.");
            return Interrupted;
        }
    }
}
