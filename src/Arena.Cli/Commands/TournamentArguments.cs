using System.CommandLine;
using Arena.Cli.Terminal;
using Arena.Hosting;
using Arena.Tournaments;
using Arena.Tournaments.Files;

namespace Arena.Cli.Commands;

/// <summary>The tournament of a command, and the flags that say how to play it.</summary>
internal sealed class TournamentArguments
{
    private readonly Argument<string> tournament = new("tournament")
    {
        Description = "A tournament file, or a preset's name.",
    };

    private readonly Func<ParseResult, RunSettings> read;

    public TournamentArguments(Command command, string usualFolder = "results/NAME")
    {
        command.Add(tournament);
        var output = command.Flag<string>("--out", $"The results folder; by default {usualFolder}.");
        var runs = command.Flag<int?>("--runs", "Runs of each pairing.");
        var episodes = command.Flag<int?>("--episodes", "Episodes in each run.");
        var factor = command.Flag<double?>("--episode-factor", "Multiplies each environment's episodes, as by 10.");
        var seed = command.Flag<long?>("--seed", "The seed of all random streams.");
        var measures = command.RepeatedFlag("--measure", "Also measures gap or optimism, which agents must state.");
        var workers = command.WorkerFlags(Limits.Default.StepTimeout);
        var giveUp = command.Flag<int?>("--give-up-after", "Failed runs in a row that end a pairing; by default 5.");
        var fresh = command.Flag<bool>("--fresh", "Plays every run again. arena history keeps the earlier ones.");
        read = parsed => workers(parsed) with
        {
            Out = output(parsed),
            Runs = runs(parsed),
            Episodes = episodes(parsed),
            EpisodeFactor = factor(parsed),
            Seed = seed(parsed),
            Measures = measures(parsed),
            GiveUpAfter = giveUp(parsed),
            Fresh = fresh(parsed),
        };
    }

    public TournamentSpec File(ParseResult parsed) =>
        TournamentFile.Load(parsed.GetRequiredValue(tournament), new Messages(Console.Error));

    public RunSettings Settings(ParseResult parsed) => read(parsed);

    /// <summary>The first Ctrl-C stops in good order, and a second at once.</summary>
    public static CancellationToken OnInterrupt()
    {
        var stop = new CancellationTokenSource();
        Console.CancelKeyPress += (_, press) =>
        {
            press.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        };
        Caller.CancelOnRequest(stop);
        return stop.Token;
    }
}
