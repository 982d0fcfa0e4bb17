using System.Diagnostics;
using Arena.Tournaments.Scheduling;

namespace Arena.Cli.Terminal;

/// <summary>Shows progress as an occasional line of standard error.</summary>
internal sealed class ProgressLog
{
    /// <summary>Often enough to show life, and seldom enough that a day's log stays readable.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly Stopwatch sinceLastLine = Stopwatch.StartNew();
    private long shown;

    /// <summary>Starts each line, if the runs are one round of many. The end of a round is then no news.</summary>
    public string? RoundLabel { get; init; }

    public void Report(TournamentProgress progress)
    {
        var isEnd = progress.Done == progress.Total && RoundLabel is null;
        if (progress.Done != shown && (isEnd || sinceLastLine.Elapsed >= Interval))
        {
            Console.Error.WriteLine(RoundLabel + ProgressDisplay.Describe(progress));
            shown = progress.Done;
            sinceLastLine.Restart();
        }
    }
}
