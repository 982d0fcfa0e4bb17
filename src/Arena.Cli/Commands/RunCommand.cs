using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Reporting;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Shards;

namespace Arena.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Plays a tournament, or the runs of it that are still missing.");
        var arguments = new TournamentArguments(command);
        var agents = command.AddedAgents();
        var view = command.View();
        var json = command.Json();
        var inProcess = command.Flag<bool>("--in-process", "Plays without worker processes, for a debugger.");
        var part = command.Flag<string>("--shard", "i/N: plays one part of N. arena merge joins the parts.");
        var untilSettled = command.Flag<bool>(
            "--until-settled", "Adds runs only where an order is still open. --runs is then the most.");
        var reuse = command.RepeatedFlag("--reuse", "A results folder or an archive whose runs need not be played.");
        command.SetAction(parsed =>
        {
            var shard = part(parsed) is { } text ? Shard.Parse(text) : null;
            if (shard is not null && untilSettled(parsed))
            {
                throw new InputException("--until-settled needs all the runs so far, so it cannot play a --shard.");
            }

            var settings = arguments.Settings(parsed) with
            {
                Agents = agents(parsed),
                View = view(parsed),
                InProcess = inProcess(parsed),
                Reuse = reuse(parsed),
                OpenOrders = untilSettled(parsed) ? results => Summary.Of(results, warns: false).OpenPairings() : null,
            };
            using var runner = new Runner(arguments.File(parsed), settings, shard);
            var warmUp = WarmUp.Start();

            // Standard output is for results alone, even when plugins print in this process.
            var output = Console.Out;
            Console.SetOut(Console.Error);
            ProgressDisplay.Play(runner);
            Console.SetOut(output);
            warmUp.Wait();
            return shard is null ? new ResultsView(json(parsed)).Show(runner.Folder) : ShowShard(runner, json(parsed));
        });
        return command;
    }

    /// <summary>A part of the runs ranks nobody, so a shard prints no leaderboard.</summary>
    private static int ShowShard(Runner runner, bool json)
    {
        using var store = ResultStore.OpenIfStarted(runner.StorePath)!;
        var failed = store.Latest.Planned.Pairings.Sum(pairing =>
            store.Latest.Runs(
                pairing, withDetail: false).Count(run => run.Status is RunStatus.Failed or RunStatus.Crashed));
        Console.Write(json ? $"{{\"shard\": \"{runner.Shard}\", \"failed\": {failed}}}\n" : "");
        Console.Error.WriteLine(
            $"Shard {runner.Shard} is done{(failed > 0 ? $", with {failed} failed runs" : "")}. "
            + $"When all are, run arena merge on {runner.Folder}");
        return failed > 0 ? 1 : 0;
    }
}
