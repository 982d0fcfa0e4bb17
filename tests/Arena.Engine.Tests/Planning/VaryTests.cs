using Arena.Results;

namespace Arena.Engine.Tests;

public sealed class VaryTests
{
    private const string Varied = "runs: 12\nepisodes: 60\nvary: true\n";

    [Test]
    public void Each_run_meets_its_own_instance_which_is_the_same_for_every_agent()
    {
        using var scratch = new Scratch();
        const string File = Varied + """
            environments: [random-ssp, buffers, gridworld]
            agents: [random, {use: random, name: twin}, optimal]
            """;
        scratch.Play(File).Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("out"));
        var manifest = store.Latest.Manifest;
        double[] Regrets(string environment, string agent) =>
            [.. store.Latest.Runs(manifest.Find(environment, agent)!, withDetail: false).Select(run => run.Regret)];
        Assert.That(Regrets("random-ssp", "twin"), Is.EqualTo(Regrets("random-ssp", "random")).And.Unique);
        Assert.That(Regrets("buffers", "optimal"), Is.All.InRange(0, 1e-9));
        Assert.That(
            manifest.Environments.Select(environment => string.Join(' ', environment.Varied!)),
            Is.EqualTo(["instance order unit", "instance order unit", "order unit"]));

        const Variation All = Variation.Instance | Variation.Order | Variation.Unit;
        var setup = new RunSetup { Episodes = 60, Run = 7, Vary = All };
        using var alone = ScoredRun.Start("random-ssp", null, setup);
        alone.Play(alone.CreateAgent("random"));
        Assert.That(alone.Regret, Is.EqualTo(Regrets("random-ssp", "random")[7]));
    }

    [Test]
    public void Varying_plays_the_runs_again_and_says_why()
    {
        using var scratch = new Scratch();
        const string Entries = "environments: [ssp]\nagents: [q-learning]\n";
        var plain = scratch.Play(Varied.Replace("true", "false") + Entries).Expect(0);
        var varied = scratch.Play(Varied + Entries).Expect(0);
        Assert.That(varied.Regret("q-learning"), Is.Not.EqualTo(plain.Regret("q-learning")));
        Assert.That(varied.Error, Does.Contain("vary changed from [] to [order, unit]"));
    }

    [Test]
    public void The_guarantees_see_an_estimate_in_the_order_of_the_model()
    {
        using var scratch = new Scratch();
        const string File = """
            runs: 4
            episodes: 300
            vary: [order]
            environments: [{use: positive, with: {disturbance: none, x0: [1, 1, 1]}}]
            agents: [{use: adaptive, with: {epsilon: 0.5, decay: 1}}]
            """;
        scratch.Play(File).Expect(0);
        var lastRho = scratch.Details().Select(run => run.Diagnostics.Single(curve => curve.Name == "rho").Values[^1]);
        Assert.That(lastRho, Is.All.InRange(0, 1e-3));
    }

    [Test]
    public void An_optimal_policy_that_is_cut_off_on_some_instances_is_judged_against_each_instance()
    {
        using var scratch = new Scratch();
        const string File = """
            runs: 200
            episodes: 400
            vary: true
            environments: [{use: random-ssp, with: {states: 1, actions: 1, stepLimit: 4}}]
            agents: [random]
            """;
        var pairing = scratch.Play(File).Expect(0).Pairing("random");
        Assert.That(pairing.Number("truncated"), Is.Positive);
        Assert.That(pairing.Number("stranded"), Is.Zero);
    }

    [Test]
    public void The_hardness_of_a_small_model_is_as_worked_by_hand()
    {
        // From a, "safe" costs 3. "Risky" costs 1 and leads to b half of the time, where the only action costs 2.
        using var scratch = new Scratch();
        scratch.Write("m.csv", """
            state,action,next_state,probability,cost
            a,safe,goal,1,3
            a,risky,goal,0.5,1
            a,risky,b,0.5,1
            b,go,goal,1,2
            """);
        const string File = """
            runs: 1
            episodes: 5
            environments: [{use: ssp, with: {model: m.csv}}, buffers]
            agents: [random]
            """;
        scratch.Play(File).Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("out"));
        var measures = store.Latest.Manifest.Environments
            .Select(environment => environment.Facts.Hardness!.ToDictionary(item => item.Name, item => item.Value))
            .ToList();
        Assert.That(measures[0]["Steps per episode"], Is.EqualTo(1.5).Within(4 * 0.5 / Math.Sqrt(1000)));
        Assert.That(measures[0]["Gap"], Is.EqualTo(0.5).Within(1e-9));
        Assert.That(measures[0]["Samples to separate the best two actions"], Is.EqualTo(1).Within(1e-9));
        Assert.That(measures[0]["B* / V*(start)"], Is.EqualTo(1).Within(1e-9));
        Assert.That(measures[0]["Cheapest is optimal"], Is.EqualTo(1));
        Assert.That(measures[1]["Open-loop growth"], Is.EqualTo(0.9).Within(1e-9));
    }

    [TestCase("{use: gridworld, vary: [instance]}", "needs the option instance")]
    [TestCase("{use: chain, vary: [instance], instances: 2}", "neither instance nor instances")]
    [TestCase("{use: chain, vary: [oder]}", "Did you mean")]
    [TestCase("{use: chain, half: test}", "development or scored")]
    [TestCase("{use: chain, challenges: [[deep]]}", "an item of challenges")]
    public void A_wrong_entry_names_its_cause(string entry, string cause)
    {
        using var scratch = new Scratch();
        var refused = scratch.Play($"environments: [{entry}]\nagents: [random]").Expect(2);
        Assert.That(refused.Error, Does.Contain(cause).And.Contain("t.yaml"));
    }
}
