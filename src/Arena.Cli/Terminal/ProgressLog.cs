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

    public void Report(TournamentProgress progress)
    {
        if (progress.Done > shown && (progress.Done == progress.Total || sinceLastLine.Elapsed >= Interval))
        {
            Console.Error.WriteLine(ProgressDisplay.Describe(progress));
            shown = progress.Done;
            sinceLastLine.Restart();
        }
    }
}
