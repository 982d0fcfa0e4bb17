namespace Arena.Engine.Tests;

/// <summary>Runs with steps, on the paper's plant, whose p is (25/6, 10/3, 5/2).</summary>
public sealed class ContinuingTests
{
    private static readonly object Steady = new { inflow = new[] { 1, 0, 0 }, disturbance = "none" };
    private static readonly double[] P = [25.0 / 6, 10.0 / 3, 2.5];

    /// <summary>Summing q'[x; u] - p'x over the steps telescopes.</summary>
    [Test]
    public void Regret_is_the_cost_beyond_that_of_the_start_and_the_inflow()
    {
        const int Steps = 500;
        using var run = PositiveRun.Start("positive", Steady, new() { Steps = Steps });
        run.Play(run.CreateAgent("random"));
        var left = run.State.ToArray().Zip(P, (x, p) => x * p).Sum();
        Assert.That(run.Regret, Is.EqualTo(run.Cost + left - P[0] - (Steps * P[0])).Within(1e-6).And.GreaterThan(100));
        Assert.That((run.Steps, run.Truncated, run.Unfinished), Is.EqualTo((Steps, 0, 0)));
    }

    [Test]
    public void An_agent_sees_one_episode_and_a_reset_changes_nothing([Values] bool varies)
    {
        var setup = new RunSetup { Steps = 50, Vary = varies ? Variation.Order | Variation.Unit : Variation.None };
        using var played = PositiveRun.Start("positive", setup: setup);
        var watcher = new Watcher(played.Problem);
        played.Play(watcher);
        Assert.That(watcher.Events, Is.EqualTo($"B{new string('.', 49)}T"));
        Assert.That(played.Problem, Has.Property("Episodes").EqualTo(1).And.Property("StepLimit").EqualTo(50));

        using var stepped = PositiveRun.Start("positive", setup: setup);
        while (!stepped.IsOver)
        {
            stepped.Reset();
            stepped.Step(new double[4]);
        }

        Assert.That((stepped.Regret, stepped.Cost, stepped.Realized),
            Is.EqualTo((played.Regret, played.Cost, played.Realized)));
    }

    [Test]
    public void A_tournament_gives_average_cost_and_explores_by_step()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 10
            environments: [{use: positive, steps: 10000, with: {inflow: [1, 0, 0], disturbance: none}}]
            agents: [optimal, scout, {use: adaptive, with: {intercept: true, decay: 0.998}}]
            """).Expect(0);
        Assert.That(played.Pairing("optimal").Number("averageCost", "mean"), Is.EqualTo(P[0]).Within(1e-3));
        foreach (var agent in new[] { "scout", "adaptive" })
        {
            Assert.That(played.Pairing(agent).Number("growth"), Is.InRange(0, 0.05), agent);
            Assert.That(played.Pairing(agent).Number("averageCost", "mean") - P[0], Is.InRange(-1e-3, 0.01), agent);
        }
    }

    /// <summary>With a tenth of its effect, the third input is no longer worth its cost.</summary>
    [Test]
    public void A_plant_switches_by_steps_and_the_optimal_gain_follows()
    {
        var options =
            new { x0 = new[] { 1, 1, 1 }, inflow = new[] { 1, 1, 1 }, switchInputScale = 0.1, switchEvery = 20 };
        using var run = PositiveRun.Start("positive", options, new() { Steps = 40 });
        var optimal = run.CreateAgent("optimal");
        var used = new List<bool>();
        while (!run.IsOver)
        {
            var input = optimal.Act(run.Reset()).ToArray();
            used.Add(input[2] > 0);
            run.Step(input);
        }

        Assert.That(used, Is.EqualTo(Enumerable.Range(0, 40).Select(step => step < 20)));
        Assert.That(run.Regret, Is.Zero);
    }

    [TestCase("{use: ssp, steps: 10}", "steps is for positive systems")]
    [TestCase("{use: positive, steps: 10, episodes: 10}", "a run with steps has no episodes")]
    [TestCase("{use: positive, steps: 10, with: {inflow: [1, 0]}}", "inflow has 2 entries, not 3")]
    public void A_wrong_entry_is_refused(string entry, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(
            scratch.Play($"{{environments: [{entry}], agents: [random]}}").Expect(2).Error, Does.Contain(cause));
    }

    [Test]
    public void The_first_run_keeps_its_trajectory_beside_the_optimal_one()
    {
        using var scratch = new Scratch();
        scratch.Play("""
            runs: 2
            environments: [{use: positive, steps: 3, with: {x0: [0, 1, 0], disturbance: none}}]
            agents: [{use: adaptive, with: {epsilon: 0}}]
            """).Expect(0);
        var runs = scratch.Details();
        var second = runs[0].Trajectory!.Signals.Single(signal => signal.Name == "x2");
        Assert.That(second.Values, Is.EqualTo([1, 0.6, 0.36]).Within(1e-6));
        Assert.That(second.Optimal, Is.EqualTo([1, 0.1, 0.01]).Within(1e-6));
        Assert.That(runs[1].Trajectory, Is.Null);
    }

    private sealed class Watcher(PositiveProblem problem) : IPositiveAgent
    {
        public string Events { get; private set; } = "";

        public void BeginEpisode(int episode) => Events += "B";

        public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) => new double[problem.InputCount];

        public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) =>
            Events += step.Terminated ? "G" : step.Truncated ? "T" : ".";
    }
}
