using Arena.Results;
using Arena.Tournaments;

namespace Arena.Engine.Tests;

/// <summary>The measures gap and optimism.</summary>
public sealed class StatementTests
{
    /// <summary>V* is 3 in a and 2 in b. In the order of the rows, the pairs' Q* are 3, 3, 5, 4 and 2.</summary>
    private const string Model = """
        state,action,next_state,probability,cost
        a,wait,a,1,0
        a,risk,b,1,1
        a,pay,goal,1,5
        b,back,a,1,1
        b,go,goal,0.5,1
        b,go,b,0.5,1
        """;

    private const string OnModel = "measures: [gap, optimism], environments: [{use: ssp, with: {model: m.csv}}]";

    [TestCase(new[] { 0.0, 1, 0, 0, 1 }, 0)]
    [TestCase(new[] { 0.0, 0, 1, 1, 0 }, 2)]
    [TestCase(new[] { 0.5, 0.5, 0, 0, 1 }, 0)]
    [TestCase(new[] { 0.0, 0.5, 0.5, 0.5, 0.5 }, 2.5)]
    [TestCase(new[] { 1.0, 0, 0, 0, 1 }, double.PositiveInfinity)]
    [TestCase(new[] { 0.0, 1, 0, 1, 0 }, double.PositiveInfinity)]
    public void A_stated_policy_has_its_exact_gap(double[] weights, double gap) =>
        Assert.That(Play(_ => weights)[Measure.Gap], Is.EqualTo(gap).Within(1e-10));

    [Test]
    public void The_episodes_until_a_gap_stays_small_count_from_its_last_return()
    {
        // Paying in one episode of ten has the gap 0.2, which is within 10% of V* and not within 1%.
        var run = Play(episode => episode switch
        {
            < 3 or (>= 5 and < 9) => [0, 0, 1, 0, 1],
            >= 9 and < 14 => [0, 0.9, 0.1, 0, 1],
            _ => [0, 1, 0, 0, 1],
        });
        Assert.That((run[Measure.EpisodesToTenPercent], run[Measure.EpisodesToOnePercent]), Is.EqualTo((10, 15)));
        Assert.That(run.Measures.CurveOf(Measure.Gap)[8..11], Is.EqualTo([2, 0.2, 0.2]).Within(1e-10));
    }

    [Test]
    public void Q_values_are_held_against_the_optimal_ones()
    {
        var run = Play(_ => [0, 1, 0, 0, 1], q: [3, 3.5, 1, double.NaN, 2]);
        Assert.That(run[Measure.ShareAboveOptimal], Is.EqualTo(0.25));
        Assert.That(run[Measure.MostAboveOptimal], Is.EqualTo(0.5).Within(1e-10));
    }

    [TestCase(new[] { 0.0, 0.5, 0, 0, 1 }, "state 0 has weights that sum to 0.5")]
    [TestCase(new[] { 0.0, 1, 0, -1, 2 }, "state 1 has the weight -1")]
    public void An_illegal_policy_fails_its_run(double[] weights, string fault) =>
        Assert.That(Play(_ => weights).Cause, Does.StartWith("episode 0").And.Contain(fault));

    [TestCase("gridworld", "q-learning, sarsa, optimistic-q, scout, adaptive, uc-ssp, bernstein-ssp, eb-ssp, psrl-ssp, "
        + "svi-ssp, lcb-advantage-ssp, imed-ssp, opsrl-ssp, linear-sarsa, lsvi-ucb, rlsvi, random, optimal")]
    [TestCase("positive", "adaptive, scout, psrl-positive, random, optimal")]
    public void Every_bundled_agent_states_a_policy_and_plays_as_if_it_were_not_asked(string environment, string agents)
    {
        using var scratch = new Scratch();
        var tournament = $"runs: 2\nepisodes: 150\nvary: true\nenvironments: [{environment}]\nagents: [{agents}]";
        var plain = scratch.PlayHere(tournament).Pairings;
        var asked = scratch.PlayHere(tournament + "\nmeasures: [gap, optimism]").Pairings;
        Assert.That(asked.Select(pairing => pairing.Values), Is.EqualTo(plain.Select(pairing => pairing.Values)));
        Assert.That(plain.Select(pairing => pairing.Measures.Stated), Is.All.Empty);
        var gaps = asked.ToDictionary(
            pairing => pairing.Record.Agent, pairing => pairing.Measures.Stated.ConvertAll(run => run[Measure.Gap]));
        Assert.That(gaps.Values, Has.All.Count.EqualTo(2).And.All.All.GreaterThanOrEqualTo(0));
        Assert.That(gaps["optimal"], Is.All.Zero);
        Assert.That(gaps["scout"].Max(), Is.LessThan(gaps["random"].Min() / 2));
    }

    /// <summary>Both describe the expected regret of an episode, and no episode here is cut off.</summary>
    [TestCase("ssp")]
    [TestCase("{use: positive, with: {noise: 0, stop: 1e-9}}")]
    public void The_gap_of_random_play_is_its_mean_regret(string environment)
    {
        using var scratch = new Scratch();
        var played = scratch.Play(
            $"{{runs: 50, episodes: 20, measures: gap, environments: [{environment}], agents: [random]}}");
        var pairing = played.Expect(0).Pairing("random");
        var error = (pairing.Number("regret", "high") - pairing.Number("regret", "low")) / 4;
        var gap = pairing.Number("measures", "gap", "mean");
        Assert.That(20 * gap, Is.EqualTo(played.Regret("random")).Within(4 * error));
    }

    [Test]
    public void With_the_width_of_its_theory_a_learner_is_always_optimistic_in_any_order_and_unit()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 5
            episodes: 300
            vary: true
            measures: [optimism]
            environments: [gridworld]
            agents: [{use: eb-ssp, name: wide, with: {width: 1}}, {use: eb-ssp, name: greedy, with: {width: 0}}]
            """).Expect(0);
        Assert.That(played.Pairing("wide").Number("measures", "qAboveMost", "mean"), Is.Zero);
        Assert.That(played.Pairing("greedy").Number("measures", "qAboveShare", "mean"), Is.InRange(0.02, 0.5));
    }

    private static RunResult Play(Func<int, double[]> policy, double[]? q = null)
    {
        using var scratch = new Scratch();
        scratch.Write("m.csv", Model);
        var factory = AgentFactory.Of("it", (TabularProblem _, RandomSource _) => new Stating(policy, q));
        var settings = new RunSettings { Factories = [factory], Messages = TextWriter.Null };
        scratch.PlayHere($"{{runs: 1, episodes: 20, {OnModel}}}", settings);
        using var store = ResultStore.Open(scratch.PathOf("out"));
        return store.Latest.Runs(store.Latest.Manifest.Pairings[0], withDetail: false).Single();
    }

    /// <summary>It always pays to arrive at once, whatever it states.</summary>
    private sealed class Stating(Func<int, double[]> policy, double[]? values) : ITabularAgent
    {
        private int episode;

        public void BeginEpisode(int episode) => this.episode = episode;

        public int Act(int state) => 2;

        public void Observe(int state, int action, Step<int> step)
        {
        }

        public bool TryCopyPolicy(Span<double> weights) => policy(episode).AsSpan().TryCopyTo(weights);

        public bool TryCopyQValues(Span<double> q) => values is not null && values.AsSpan().TryCopyTo(q);
    }
}
