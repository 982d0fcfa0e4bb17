using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Hosting;
using Arena.Results;
using Arena.Tools.Slurm;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Shards;

namespace Arena.Cli.Commands;

internal static class SubmitCommand
{
    public static Command Create()
    {
        var command = new Command("submit", "Sends a tournament's missing runs to Slurm, with the merge behind them.");
        var arguments = new TournamentArguments(command);
        var agents = command.AddedAgents();
        var view = command.View();
        var json = command.Json();
        var shards = command.RequiredFlag<int>("--shards", "The number of parts, each a task of the job array.");
        var wait = command.Flag<bool>("--wait", "Follows the jobs, and then prints the leaderboard.");
        var dryRun = command.Flag<bool>("--dry-run", "Prints the scripts, and submits nothing.");
        var options = new Argument<string[]>("sbatch options") { Description = "After --, such as -- --time=1:00:00." };
        command.Add(options);
        command.SetAction(parsed =>
        {
            var file = arguments.File(parsed);
            var count = shards(parsed);
            var words = parsed.GetValue(options) ?? [];
            if (words.Length > parsed.Tokens.SkipWhile(token => token.Value != "--").Skip(1).Count())
            {
                throw new InputException($"Unknown argument {words[0]}. Options for sbatch go after --.");
            }

            if (count is < 1 or > Shard.MaxShards)
            {
                throw new InputException($"--shards is {count}, but must be from 1 to {Shard.MaxShards}.");
            }

            var settings = arguments.Settings(parsed) with { Agents = agents(parsed), View = view(parsed) };
            settings = settings with { Out = Runner.FolderOf(file, settings) };
            var scripts = new JobScripts(Self(), file.Origin, settings, count, words);

            if (dryRun(parsed) && (wait(parsed) || json(parsed)))
            {
                Console.Error.WriteLine("warning: --wait and --json have no effect with --dry-run.");
            }

            var missing = UnfinishedShards(file, settings, count, dryRun(parsed));
            if (missing.Count == 0)
            {
                Console.Error.WriteLine("Every run is stored, so there is nothing to submit.");
                return dryRun(parsed) ? 0 : ShowStored(file, settings, json(parsed));
            }

            var submission = new Submission(scripts, missing, new Messages(Console.Error));
            if (dryRun(parsed))
            {
                Console.Write(submission.Describe());
                return 0;
            }

            var jobs = submission.Send();
            Console.Error.WriteLine(
                $"Submitted shards {Shard.Ranges(missing)} of {count} as job {string.Join(", ", jobs.SkipLast(1))}, "
                + $"and the merge as job {jobs[^1]}. Logs go to {scripts.Folder}");
            if (!wait(parsed))
            {
                Console.Write(json(parsed) ? $"{{\"jobs\": [{string.Join(", ", jobs)}]}}\n" : "");
                return 0;
            }

            return Follow(submission, missing.Count, settings) ? Finish(settings.Out, json(parsed)) : 130;
        });
        return command;
    }

    /// <summary>Planning checks the tournament before it queues, and solves its models for all the shards.</summary>
    private static SortedSet<int> UnfinishedShards(TournamentSpec file, RunSettings settings, int count, bool isDryRun)
    {
        using var runner = new Runner(file, settings, isDryRun ? null : new(0, count));
        var path = Path.Combine(runner.Folder, ResultStore.FileName);
        Manifest manifest;
        using (var main = ResultStore.OpenIfStarted(path))
        {
            manifest = runner.Plan.InGenerations(main, shard: null, settings.Fresh);
        }

        var warnings = new Messages(Console.Error);
        var missing = new ShardSet(runner.Folder).Unfinished(manifest, count, runner.Inputs, warnings);
        if (settings.Fresh && !isDryRun)
        {
            // The tasks then need no --fresh of their own, and one that is requeued resumes.
            using var writer = new ResultWriter(path);
            writer.Begin(manifest, _ => []);
        }

        return missing;
    }

    private static bool Follow(Submission submission, int shards, RunSettings settings)
    {
        try
        {
            submission.Wait(
                ended => Console.Error.WriteLine($"{ended} of {shards} shards ended."), settings.Cancellation);
            return true;
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine("\nNo longer waiting. The jobs go on; scancel stops them.");
            return false;
        }
    }

    private static int ShowStored(TournamentSpec file, RunSettings settings, bool json)
    {
        if (Shard.StoredIn(settings.Out!).Count > 0)
        {
            return MergeCommand.Merge(settings.Out!, json);
        }

        // No run is played, but the store may last have held another tournament.
        using var runner = new Runner(file, settings);
        ProgressDisplay.Play(runner);
        return new ResultsView(json).Show(runner.Folder);
    }

    /// <summary>Merging again costs little, and holds even if the merge job was cancelled.</summary>
    private static int Finish(string folder, bool json) =>
        Shard.StoredIn(folder).Count > 0
            ? MergeCommand.Merge(folder, json)
            : throw new IOException($"No shard has started. See the logs in {Shard.FolderIn(folder)}");

    /// <summary>The words that start this program.</summary>
    private static string[] Self() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SubmitCommand).Assembly.Location]
        : [Environment.ProcessPath!];
}
