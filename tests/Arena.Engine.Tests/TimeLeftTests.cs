using Arena.Tournaments.Scheduling;

namespace Arena.Engine.Tests;

public sealed class TimeLeftTests
{
    [Test]
    public void Each_pairing_counts_at_its_own_speed() => Assert.That(
        TimeLeft.Seconds([new("grid", "quick", 1000, 0.001), new("grid", "slow", 10, 2)]), Is.EqualTo(1 + 20));

    [Test]
    public void An_unplayed_pairing_is_as_slow_as_its_agent_and_its_environment_are_elsewhere()
    {
        // The large environment takes 100 times as long for the quick agent, and the slow agent 4 times on the small.
        PairingPace[] pairings =
        [
            new("small", "quick", 0, 1),
            new("small", "slow", 0, 4),
            new("large", "quick", 0, 100),
            new("large", "slow", 1, null),
        ];
        Assert.That(TimeLeft.Seconds(pairings), Is.EqualTo(400).Within(1).Percent);
    }

    [Test]
    public void Before_any_run_has_finished_there_is_no_estimate() =>
        Assert.That(TimeLeft.Seconds([new("grid", "quick", 1000, null)]), Is.Null);
}
