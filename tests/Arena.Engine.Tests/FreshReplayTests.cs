using Arena.Results;
using Arena.Tournaments.Checking;

namespace Arena.Engine.Tests;

/// <summary>What replays in fresh processes say of a stored run. A run is given by its regret, and NaN fails.</summary>
internal sealed class FreshReplayTests
{
    private const double Fails = double.NaN;

    [TestCase(5, 3, new[] { 5.0 }, ReplayCheck.Same)]
    [TestCase(5, 3, new[] { 6.0, 6 }, ReplayCheck.OwnProcess)]
    [TestCase(5, 3, new[] { 6.0, 7 }, ReplayCheck.NotRepeatable)]
    [TestCase(5, 3, new[] { 6.0, 5 }, ReplayCheck.NotRepeatable)]
    [TestCase(5, 0, new[] { 6.0 }, ReplayCheck.NotRepeatable)]
    [TestCase(5, 3, new[] { Fails, Fails }, ReplayCheck.OwnProcess)]
    [TestCase(Fails, 3, new[] { Fails }, ReplayCheck.Same)]
    [TestCase(Fails, 3, new[] { 6.0, 7 }, ReplayCheck.OwnProcess)]
    public void The_outcome_follows_from_as_few_replays_as_it_needs(
        double stored, int earlierRuns, double[] replays, ReplayCheck expected)
    {
        var waiting = new Queue<double>(replays);
        var run = RunOf(stored) with { EarlierRuns = earlierRuns };
        var outcome = FreshReplay.Judge(run, () => RunOf(waiting.Dequeue()));
        Assert.That((outcome, waiting.Count), Is.EqualTo((expected, 0)));
    }

    [Test]
    public void Equal_totals_are_not_enough_if_the_curves_differ()
    {
        var early = RunOf(5) with { Detail = new([5, 5], [5, 5], [], []) };
        Assert.That(FreshReplay.Judge(RunOf(5), () => early), Is.EqualTo(ReplayCheck.NotRepeatable));
    }

    private static RunResult RunOf(double regret) => double.IsNaN(regret)
        ? new(0, RunStatus.Failed)
        : new(0, RunStatus.Finished)
        {
            Measures = { [Measure.Regret] = regret },
            Detail = new([0, regret], [0, regret], [], []),
        };
}
