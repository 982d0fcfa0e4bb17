using Arena.Engine;
using static System.FormattableString;

namespace Arena.Tournaments.Workers;

/// <summary>
/// Watches a worker's runs from another thread for a hang, a run that takes too long, and too much memory.
/// </summary>
internal sealed class Watchdog(RunPosition position, Limits limits)
{
    // Time is counted in ticks, not read from a clock, so that a suspended machine or job fails no run.
    private const double TickSeconds = 0.1;

    public string OutOfMemory => $"{position}: used more than the memory limit of {limits.Memory} MB (--memory)";

    /// <summary>Blocks until a limit is passed, and says which.</summary>
    public string WaitForBreach()
    {
        (long Serial, int Episode, int Step, bool IsSettingUp) last = default;
        var stuck = 0.0;
        var running = 0.0;
        while (true)
        {
            Thread.Sleep(TimeSpan.FromSeconds(TickSeconds));
            var now = (position.Serial, position.Episode, position.Step, position.IsSettingUp);
            var idle = !position.IsRunning;
            stuck = idle || now != last ? 0 : stuck + TickSeconds;
            running = idle || now.Serial != last.Serial ? 0 : running + (now.IsSettingUp ? 0 : TickSeconds);
            last = now;
            var patience = now.IsSettingUp
                ? Math.Max(Limits.LeastSetupSeconds, Limits.SetupFactor * limits.StepTimeout)
                : limits.StepTimeout;
            if (stuck >= patience)
            {
                return Invariant($"{position}: timed out, with no progress for {patience} s (--step-timeout)");
            }

            if (limits.RunTimeout > 0 && running >= limits.RunTimeout)
            {
                return Invariant(
                    $"{position}: timed out, as the run took more than {limits.RunTimeout} s (--run-timeout)"
                );
            }

            if (!idle && Environment.WorkingSet > (long)limits.Memory << 20)
            {
                return OutOfMemory;
            }
        }
    }
}
