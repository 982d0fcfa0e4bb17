using System.Text;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Scheduling;
using Spectre.Console;

namespace Arena.Cli.Terminal;

/// <summary>
/// Shows progress on standard error: a bar under the leaderboard so far on a terminal, and lines in a log.
/// </summary>
internal static class ProgressDisplay
{
    private static Action<string?>? writeAboveBar;

    /// <summary>Standard error, with lines kept clear of the bar while there is one.</summary>
    public static TextWriter Messages { get; } = new MessageWriter();

    /// <summary>Plays a tournament's missing runs, and shows how far they are.</summary>
    public static void Play(Runner runner)
    {
        // Faults of the environments show before there is a bar, and a stop here leaves no runs to count.
        _ = runner.Plan;
        Action<Runner> play = Caller.IsPresent ? PlayForCaller : Console.IsErrorRedirected ? PlayWithLog : PlayWithBar;
        try
        {
            play(runner);
        }
        catch (OperationCanceledException) when (runner.Shard is null)
        {
            using var store = ResultStore.Open(runner.Folder);
            Console.Error.WriteLine();
            ResultsView.WarnIfUnfinished(Reporting.Progress.Of(store.Latest));
            throw;
        }
    }

    public static string Describe(TournamentProgress progress) =>
        $"{progress.Done} of {progress.Total} runs"
        + (progress.Done < progress.Total && progress.TimeLeft is { } left ? $", about {Describe(left)} left" : "");

    private static string Describe(TimeSpan time) => time.TotalSeconds switch
    {
        < 90 => $"{Math.Ceiling(time.TotalSeconds)} s",
        < 90 * 60 => $"{time.TotalMinutes:0} min",
        _ => $"{time.TotalHours:0.0} h",
    };

    private static void PlayForCaller(Runner runner) =>
        runner.Play(progress => Caller.Tell("progress", Describe(progress)));

    private static void PlayWithLog(Runner runner) => runner.Play(new ProgressLog().Report);

    private static void PlayWithBar(Runner runner)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        var text = new TaskDescriptionColumn { Alignment = Justify.Left };
        writeAboveBar = line => console.WriteLine(line ?? "");
        try
        {
            var display = console.Progress().AutoRefresh(false).AutoClear(true).Columns(new ProgressBarColumn(), text);
            var board = new LiveBoard(runner.StorePath);
            List<string> lines = [];
            display.RenderHook = (bar, _) => new Rows(
            [
                .. lines.Take(console.Profile.Height - 2)
                    .Select(line => new Text(line[..Math.Min(line.Length, console.Profile.Width - 1)])),
                bar,
            ]);
            display.Start(context =>
            {
                var bar = context.AddTask("starting");
                runner.Play(progress =>
                {
                    bar.MaxValue = Math.Max(1, progress.Total);
                    bar.Value = progress.Done;
                    bar.Description = Describe(progress);
                    lines = runner.Shard is null ? board.Lines() : [];
                    context.Refresh();
                });
            });
        }
        finally
        {
            writeAboveBar = null;
        }
    }

    private sealed class MessageWriter : TextWriter
    {
        public override Encoding Encoding => Console.Error.Encoding;

        public override void Write(char value) => Console.Error.Write(value);

        public override void WriteLine(string? value) => (writeAboveBar ?? Console.Error.WriteLine)(value);
    }
}
