using Arena.Tournaments;
using Arena.Tournaments.Workers;

namespace Arena.Engine.Tests;

public sealed class WatchdogTests
{
    private const int Megabyte = 1 << 20;

    [TestCase(false, 2, 2)]
    [TestCase(true, 2, 60)]
    [TestCase(true, 30, 600)]
    public void A_hang_ends_after_the_step_timeout_and_setting_up_may_take_longer(
        bool isSettingUp, double stepTimeout, int seconds)
    {
        var position = Playing();
        position.IsSettingUp = isSettingUp;
        var watchdog = new Watchdog(position, Limits.Default with { StepTimeout = stepTimeout });
        Assert.That(Watch(watchdog, seconds, () => { }), Is.Null);
        Assert.That(
            watchdog.Tick(0),
            Is.EqualTo($"episode 0, step 1: timed out, with no progress for {seconds} s (--step-timeout)"));
    }

    [Test]
    public void Steps_and_new_runs_are_progress_and_the_time_between_runs_is_no_hang()
    {
        var position = Playing();
        var watchdog = new Watchdog(position, Limits.Default with { StepTimeout = 1 });
        Assert.That(Watch(watchdog, 100, () => position.Step++), Is.Null);
        Assert.That(Watch(watchdog, 100, position.BeginRun), Is.Null);
        Assert.That(Watch(watchdog, 100, position.EndRun), Is.Null);
    }

    [Test]
    public void The_run_timeout_counts_the_play_of_one_run()
    {
        var position = Playing();
        var watchdog = new Watchdog(position, Limits.Default with { RunTimeout = 5 });
        Assert.That(Watch(watchdog, 4, () => position.Step++), Is.Null);
        position.BeginRun();
        Assert.That(Watch(watchdog, 50, () => { }), Is.Null);
        position.IsSettingUp = false;
        Assert.That(Watch(watchdog, 4, () => position.Step++), Is.Null);
        Assert.That(Watch(watchdog, 1, () => position.Step++), Does.EndWith("took more than 5 s (--run-timeout)"));
    }

    [Test]
    public void Memory_counts_during_a_run_alone()
    {
        var position = Playing();
        var watchdog = new Watchdog(position, Limits.Default with { Memory = 500 });
        Assert.That(watchdog.Tick(500 * Megabyte), Is.Null);
        Assert.That(watchdog.Tick((500 * Megabyte) + 1), Does.EndWith("the memory limit of 500 MB (--memory)"));
        position.EndRun();
        Assert.That(watchdog.Tick(900 * Megabyte), Is.Null);
    }

    private static RunPosition Playing()
    {
        var position = new RunPosition();
        position.BeginRun();
        position.IsSettingUp = false;
        position.Episode = 0;
        position.Step = 1;
        return position;
    }

    /// <summary>The first breach within so many seconds, in which the run does something before each tick.</summary>
    private static string? Watch(Watchdog watchdog, int seconds, Action beforeTick)
    {
        for (var tick = 0; tick < seconds * Watchdog.TicksPerSecond; tick++)
        {
            beforeTick();
            if (watchdog.Tick(0) is { } breach)
            {
                return breach;
            }
        }

        return null;
    }
}
