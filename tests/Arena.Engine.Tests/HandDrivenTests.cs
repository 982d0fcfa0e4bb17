using Arena.Reporting;
using Arena.Tournaments;

namespace Arena.Engine.Tests;

/// <summary>A run that is driven by calls gives what a tournament gives, to the last bit.</summary>
public sealed class HandDrivenTests
{
    private const int Episodes = 120;

    private static readonly RunSetup Setup = new() { Episodes = Episodes, Seed = 7 };

    [Test]
    public void Stepping_an_SSP_gives_the_numbers_of_a_tournament(
        [Values("q-learning", "psrl-ssp", "scout")] string name)
    {
        using var run = TabularRun.Start("gridworld", new { rows = 2, stepLimit = 9 }, Setup);
        var agent = run.CreateAgent(name);
        while (!run.IsOver)
        {
            var state = run.Reset();
            agent.BeginEpisode(run.Episode);
            Step<int> step;
            do
            {
                var action = agent.Act(state);
                step = run.Step(action);
                agent.Observe(state, action, step);
                state = step.Observation;
            }
            while (!step.Terminated && !step.Truncated);
        }

        Assert.That(run.Truncated, Is.InRange(1, Episodes - 1), "both ways to end an episode should be met");
        AssertEqualsTournament(run, "{use: gridworld, with: {rows: 2, stepLimit: 9}}", name);
    }

    [Test]
    public void Stepping_a_positive_system_gives_the_numbers_of_a_tournament([Values("adaptive", "scout")] string name)
    {
        using var run = PositiveRun.Start("buffers", new { length = 3 }, Setup);
        var agent = run.CreateAgent(name);
        while (!run.IsOver)
        {
            var state = run.Reset();
            agent.BeginEpisode(run.Episode);
            Step<ReadOnlySpan<double>> step;
            do
            {
                var input = agent.Act(state);
                step = run.Step(input);
                agent.Observe(state, input, step);
                state = step.Observation;
            }
            while (!step.Terminated && !step.Truncated);
        }

        AssertEqualsTournament(run, "{use: buffers, with: {length: 3}}", name);
    }

    [Test]
    public void Handing_over_an_agent_gives_them_too([Values("ssp", "positive")] string environment)
    {
        using var run = ScoredRun.Start(environment, setup: Setup);
        run.Play(run.CreateAgent("adaptive", new Dictionary<string, object> { ["epsilon"] = 0.25 }));
        AssertEqualsTournament(run, environment, "{use: adaptive, with: {epsilon: 0.25}}");
    }

    private static void AssertEqualsTournament(ScoredRun run, string environment, string agent)
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "t.yaml", $"{{seed: 7, runs: 1, episodes: {Episodes}, environments: [{environment}], agents: [{agent}]}}");
        var folder = Tournament.Run(file, new() { Out = scratch.PathOf("out"), Messages = TextWriter.Null });
        var played = TournamentResults.Read(folder).Single();
        Assert.That(run.Regret, Is.Positive);
        Assert.That(
            (run.Regret, run.Realized, run.Cost),
            Is.EqualTo((played.Regret!.Value.Mean, played.Realized!.Value.Mean, played.Cost.Mean)));
    }
}
