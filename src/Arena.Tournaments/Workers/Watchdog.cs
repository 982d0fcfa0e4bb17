using Arena.Engine;
using Arena.Hosting;
using static System.FormattableString;

namespace Arena.Tournaments.Workers;

/// <summary>
/// Watches a worker's runs from another thread for a hang, a run that takes too long, and too much memory.
/// </summary>
internal sealed class Watchdog(RunPosition position, Limits limits)
{
    // Time is counted in ticks, not read from a clock, so that a suspended machine or job fails no run.
    public const int TicksPerSecond = 10;

    private (long Serial, int Episode, int Step, bool IsSettingUp) last;
    private long stuckTicks;
    private long runningTicks;

    public string OutOfMemory => $"{position}: used more than the memory limit of {limits.Memory} MB (--memory)";

    /// <summary>Blocks until a limit is passed, and says which.</summary>
    public string WaitForBreach()
    {
        while (true)
        {
            Thread.Sleep(TimeSpan.FromSeconds(1.0 / TicksPerSecond));
            if (Tick(Environment.WorkingSet) is { } breach)
            {
                return breach;
            }
        }
    }

    /// <summary>Counts one tick, and says which limit is passed, if any is.</summary>
    public string? Tick(long bytesInUse)
    {
        if (!position.IsRunning)
        {
            return null;
        }

        var now = (position.Serial, position.Episode, position.Step, position.IsSettingUp);
        stuckTicks = now == last ? stuckTicks + 1 : 0;
        if (now.Serial != last.Serial)
        {
            runningTicks = 0;
        }
        else if (!now.IsSettingUp)
        {
            runningTicks++;
        }

        last = now;
        var patience = now.IsSettingUp
            ? Math.Max(Limits.MinSetupSeconds, Limits.SetupFactor * limits.StepTimeout)
            : limits.StepTimeout;
        if (stuckTicks >= patience * TicksPerSecond)
        {
            return Invariant($"{position}: timed out, with no progress for {patience} s (--step-timeout)")
                + ChildProcess.Awaited;
        }

        if (limits.RunTimeout > 0 && runningTicks >= limits.RunTimeout * TicksPerSecond)
        {
            return Invariant($"{position}: timed out, as the run took more than {limits.RunTimeout} s (--run-timeout)");
        }

        return bytesInUse > (long)limits.Memory << 20 ? OutOfMemory : null;
    }
}
