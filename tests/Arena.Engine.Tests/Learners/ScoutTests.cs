using System.Text.Json;

namespace Arena.Engine.Tests;

/// <summary>The tabular scout. <see cref="PositiveScoutTests"/> has the other.</summary>
public sealed class ScoutTests
{
    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    [Slow]
    public void It_meets_its_target_over_the_papers_SSP_and_its_twin()
    {
        var paper = Play("ssp", 2000, 2000);
        var twin = Play($"{{use: ssp, with: {{model: '{Repository.Case("paper-twin.csv")}'}}}}", 2000, 2000);
        Assert.That((paper.Number("regret", "mean") + twin.Number("regret", "mean")) / 2, Is.InRange(1, 90));
    }

    /// <summary>Linear regret would grow tenfold, and that of a minimax learner by the square root of ten.</summary>
    [TestCase("ssp", 400, 2000)]
    [TestCase("gridworld", 30, 1000)]
    [Slow]
    public void Its_regret_flattens_when_the_episodes_grow_tenfold(string environment, int runs, int episodes) =>
        Assert.That(
            Play(environment, runs, 10 * episodes).Number("regret", "mean"),
            Is.InRange(1, Math.Sqrt(10) * Play(environment, runs, episodes).Number("regret", "mean")));

    /// <summary>
    /// Digging costs 1 and buying 800. Giving up on the first model would cost 120,000, and never giving up on the
    /// second 240,000. In the ring, a failed try leads back by way of another state.
    /// </summary>
    [Test]
    public void It_takes_a_long_shot_that_pays_and_leaves_one_that_does_not(
        [Values(0.005, 0.0005)] double chance, [Values] bool isRing)
    {
        var back = isRing ? "road" : "shore";
        scratch.Write("m.csv", FormattableString.Invariant($"""
            state,action,next_state,probability,cost
            shore,dig,goal,{chance},1
            shore,dig,{back},{1 - chance},1
            shore,buy,goal,1,800
            road,back,shore,1,0.1
            """));
        var played = Play("{use: ssp, with: {model: m.csv, stepLimit: 20000}}", 20, 200);
        Assert.That(played.Number("regret", "mean"), chance > 0.001 ? Is.InRange(0, 7000) : Is.InRange(300, 7000));
    }

    [Test]
    public void It_leaves_a_cheap_loop([Values] bool isRing, [Values] bool hidden)
    {
        var ring = scratch.Write("ring.csv", """
            state,action,next_state,probability,cost
            a,on,b,1,0.00001
            a,fast,goal,0.5,1
            a,fast,a,0.5,1
            b,on,c,0.5,0
            b,on,a,0.5,0
            b,dear,goal,1,30
            c,on,a,1,0.00001
            """);
        var model = isRing ? ring : Repository.Case("cheap-wait.csv");
        var environment = $"{{use: ssp, with: {{model: '{model}', stepLimit: 100, hiddenCosts: {hidden}}}}}";
        foreach (var episodes in new[] { 50, 500 })
        {
            var played = Play(environment, 10, episodes);
            Assert.That(played.Number("arrived"), Is.InRange(0.9, 1));

            // The optimal cost of an episode is 2, and an agent that stays in the loop pays next to nothing.
            Assert.That(played.Number("cost", "mean"), Is.InRange(episodes, 4 * episodes));
        }
    }

    [TestCase("{use: suite-transit, with: {hiddenCosts: true, stepLimit: 200}}")]
    [TestCase("{use: suite-relay, with: {stepLimit: 200}}")]
    [Slow]
    public void Under_a_hundredth_of_its_episodes_are_cut_among_free_or_cheap_steps(string environment) =>
        Assert.That(Play(environment, 30, 500).Number("arrived"), Is.InRange(0.99, 1));

    /// <summary>In the first all steps are sure, and in the second all end the episode with one chance.</summary>
    [TestCase("suite-deep-sea", 500)]
    [TestCase("{use: suite-inventory, with: {hiddenCosts: true}}", 400)]
    [Slow]
    public void The_learned_prior_saves_regret_where_pairs_are_alike(string environment, int episodes) =>
        Assert.That(
            Play(environment, 60, episodes).Number("regret", "high"),
            Is.LessThan(Play(environment, 60, episodes, "without: [learned-prior]").Number("regret", "low")));

    [Test]
    public void It_knows_no_unit_of_cost([Values] bool hidden)
    {
        double Regret(int unit)
        {
            scratch.Write("m.csv", $"""
                state,action,next_state,probability,cost
                a,slow,a,0.75,{unit}
                a,slow,goal,0.25,{unit}
                a,fast,a,0.25,{2 * unit}
                a,fast,goal,0.75,{2 * unit}
                """);
            return Play($"{{use: ssp, with: {{model: m.csv, hiddenCosts: {hidden}}}}}", 5, 100)
                .Number("regret", "mean");
        }

        Assert.That(Regret(1024), Is.Positive.And.EqualTo(1024 * Regret(1)).Within(1e-6).Percent);
    }

    [Test]
    public void The_options_of_the_first_release_are_accepted()
    {
        var played = scratch.Play("""
            runs: 2
            episodes: 50
            environments: [ssp, positive]
            agents:
              - scout
              - {use: scout, name: retired, with: {without: [scepticism]}}
              - {use: scout, name: old, with: {without: [luck, reach, dosing, alarm, audits]}}
              - use: scout
                name: new
                with: {without: [unseen-outcomes, progress-bound, probe-budget, change-points, drift]}
              - use: scout
                name: bare
                with:
                  width: 1
                  without: [standard-error, luck, reach, scepticism, probes, dosing, intercept, alarm, audits]
            """).Expect(0);
        Assert.That(played.Regret("retired", "ssp"), Is.EqualTo(played.Regret("scout", "ssp")));
        Assert.That(played.Regret("bare", "ssp"), Is.Not.EqualTo(played.Regret("scout", "ssp")));
        foreach (var kind in new[] { "ssp", "positive" })
        {
            Assert.That(
                played.Regret("old", kind),
                Is.EqualTo(played.Regret("new", kind)).And.Not.EqualTo(played.Regret("scout", kind)));
        }

        Assert.That(played.Error, Does.Contain("no part scepticism"));
    }

    private JsonElement Play(string environment, int runs, int episodes, string with = "") => scratch
        .Play($"{{runs: {runs}, episodes: {episodes}, environments: [{environment}], agents: [{{use: scout, with: "
            + $"{{{with}}}}}]}}")
        .Expect(0)
        .Pairing("scout");
}
