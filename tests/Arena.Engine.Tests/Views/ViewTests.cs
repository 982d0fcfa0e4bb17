namespace Arena.Engine.Tests;

/// <summary>What a learner meets under each view, and what it is charged.</summary>
public sealed class ViewTests
{
    /// <summary>The bus is optimal at 4. Walking costs 6 in all, but only 2 a step.</summary>
    private const string Bus = """
        state,action,next_state,probability,cost
        home,walk,park,1,2
        home,bus,goal,1,4
        park,walk,bridge,1,2
        bridge,walk,goal,1,2
        """;

    [Test]
    public void An_episode_of_the_horizon_view_has_exactly_H_steps()
    {
        var (steps, regret) = Play(new(ViewKind.Horizon, Horizon: 5), action: 0, episodes: 2);
        Step[] episode = [new(1, 0.5), new(2, 0.5), new(3, 0.5), new(3, 0), new(3, 0, Truncated: true)];
        Assert.That(steps, Is.EqualTo(episode.Concat(episode)));
        Assert.That(regret, Is.EqualTo(4));
    }

    [Test]
    public void An_action_that_a_state_lacks_repeats_one_that_it_has()
    {
        using var scratch = new Scratch();
        using var run = Start(scratch, episodes: 1);
        run.ShowThrough(new(ViewKind.Uniform));
        var recorder = new Recorder(state => state == 0 ? 0 : 1);
        run.Play(recorder);
        Assert.That(recorder.Steps, Is.EqualTo(new Step[] { new(1, 2), new(2, 2), new(3, 2, Terminated: true) }));
        Assert.That((run.Regret, run.Card.Adjusted), Is.EqualTo((2, 0)));
    }

    /// <summary>An optimal first step must not make a horizon of 1 free.</summary>
    [Test]
    public void An_episode_that_has_not_arrived_after_H_steps_is_cut_and_charged()
    {
        using var scratch = new Scratch();
        using var run = Start(scratch, episodes: 3, Bus.Replace("goal,1,4", "goal,1,9") + "\npark,taxi,goal,1,10");
        run.ShowThrough(new(ViewKind.Horizon, Horizon: 1));
        run.Play(new Recorder(_ => 0));
        Assert.That((run.Truncated, run.Regret, run.View!.KeepsOptimum), Is.EqualTo((3, 3 * 3, false)));
    }

    [Test]
    public void The_continuing_view_is_one_episode_that_rests_for_a_mean_of_H_steps()
    {
        const int Episodes = 4000;
        const int Rest = 8;
        var (steps, regret) = Play(new(ViewKind.Continuing, Rest), action: 1, Episodes);
        var meanRest = steps.Count(step => step.Cost == 0) / (Episodes - 1.0);
        Assert.That(meanRest, Is.EqualTo(Rest).Within(4 * Math.Sqrt(Rest * (Rest - 1.0) / Episodes)));
        Assert.That(steps.Count(step => step == new Step(3, 1)), Is.EqualTo(Episodes - 1));
        Assert.That(steps.Where(step => step.Terminated || step.Truncated), Is.EqualTo([steps[^1]]));
        Assert.That(regret, Is.Zero);
    }

    /// <summary>The bus has the average 4 / (1 + H), and walking 6 / (3 + H). They are equal at H = 3.</summary>
    [TestCase("", 8, "")]
    [TestCase(", horizon: 4", 4, "")]
    [TestCase(", horizon: 3", 3, "Its H is too small. Without the key horizon, Arena chooses about 8.")]
    public void H_has_a_margin_and_one_that_fails_draws_a_warning(string keys, int horizon, string warning)
    {
        var pairing = Pairing(Bus, $"view: continuing{keys}");
        Assert.That((pairing.View, pairing.Horizons.Single()), Is.EqualTo(("continuing", horizon)));
        Assert.That(string.Concat(pairing.Warnings.Where(text => text.Contains("its view"))),
            warning.Length == 0 ? Is.Empty : Does.EndWith(warning));
    }

    [Test]
    public void No_H_serves_where_a_loop_is_free([Values("horizon", "continuing")] string view)
    {
        var pairing = Pairing(Bus + "\nhome,wait,home,1,0", $"view: {view}");
        Assert.That(pairing.Warnings, Has.One.Contains("No H serves"));
        Assert.That(pairing.Horizons.Single(), Is.EqualTo(10));
    }

    /// <summary>Waiting for all H steps is cheaper than the bus until H is 8,000.</summary>
    [Test]
    public void A_loop_that_is_nearly_free_gets_a_long_horizon()
    {
        var pairing = Pairing(Bus + "\nhome,wait,home,1,0.0005", "view: horizon");
        Assert.That(pairing.Horizons.Single(), Is.EqualTo(10_000));
        Assert.That(pairing.Warnings, Has.None.Contains("its view"));
    }

    [Test]
    public void A_policy_that_is_stated_under_a_view_has_its_gap([Values("uniform", "horizon")] string view)
    {
        using var scratch = new Scratch();
        scratch.Write("m.csv", Bus);
        var played = scratch.Play(Tournament($"view: {view}"), new() { Measures = ["gap"] }).Expect(0);
        Assert.That(played.Pairing("random").Number("measures", "gap", "mean"), Is.EqualTo(1).Within(1e-12));
    }

    [TestCase("view: endless", "uniform")]
    [TestCase("horizon: 5", "view: horizon")]
    [TestCase("view: horizon, horizon: 0", "horizon")]
    public void A_wrong_key_is_refused(string keys, string message)
    {
        using var scratch = new Scratch();
        scratch.Write("m.csv", Bus);
        Assert.That(scratch.Play(Tournament(keys)).Expect(2).Error, Does.Contain("line 1").And.Contain(message));
    }

    private static string Tournament(string keys, string agent = "random") => $$"""
        agents: [{use: {{agent}}, {{keys}} }]
        environments: [{use: ssp, runs: 1, episodes: 20, with: {model: m.csv} }]
        """;

    private static Reporting.Ranking.Pairing Pairing(string model, string keys)
    {
        using var scratch = new Scratch();
        scratch.Write("m.csv", model);
        return scratch.PlayHere(Tournament(keys, "q-learning")).Pairings.Single();
    }

    private static TabularRun Start(Scratch scratch, int episodes, string model = Bus) =>
        TabularRun.Start("ssp", new { model = scratch.Write("m.csv", model) }, new() { Episodes = episodes });

    private static (List<Step> Steps, double Regret) Play(ViewRequest view, int action, int episodes)
    {
        using var scratch = new Scratch();
        using var run = Start(scratch, episodes);
        run.ShowThrough(view);
        var recorder = new Recorder(_ => action);
        run.Play(recorder);
        return (recorder.Steps, run.Regret);
    }

    private sealed record Step(int State, double Cost, bool Terminated = false, bool Truncated = false);

    private sealed class Recorder(Func<int, int> act) : ITabularAgent
    {
        public List<Step> Steps { get; } = [];

        public int Act(int state) => act(state);

        public void Observe(int state, int action, Step<int> step) =>
            Steps.Add(new(step.Observation, step.Cost, step.Terminated, step.Truncated));
    }
}
