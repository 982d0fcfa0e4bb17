using Arena.Tournaments;

namespace Arena.Engine.Tests;

/// <summary>The adaptive policy and scout as an engineer meets them.</summary>
public sealed class ControllerTests
{
    private const string Unstable =
        "{A: [[1.1, 0.2], [0.3, 0.5]], B: [-0.8, 0.1], E: [[1, 0], [0, 0]], blocks: [1, 0], s: [1, 1], r: 0.5, x0: [1, "
            + "1]}";

    private static readonly string[] Solvers = ["iteration", "policy-iteration", "lp"];

    [Test]
    public void All_solvers_stabilise_an_unstable_plant_alike()
    {
        using var scratch = new Scratch();
        var options = new { model = scratch.Write("plant.yaml", Unstable), disturbance = "none" };
        var regrets = Solvers.Select(solver =>
        {
            using var run = PositiveRun.Start("positive", options, new() { Episodes = 20 });
            run.Play(run.CreateAgent("adaptive", new { solver, epsilon = 0.3, decay = 0.5 }));
            return run.Regret;
        }).ToList();
        Assert.That(regrets, Is.All.EqualTo(regrets[0]).Within(1e-6).Percent.And.All.InRange(1, 1000));
    }

    [TestCase(1.01, 1000)]
    [TestCase(0.99, 0)]
    public void Each_step_without_a_solution_is_counted(double growth, int divergences)
    {
        using var scratch = new Scratch();
        scratch.Write("plant.yaml",
            FormattableString.Invariant($"{{A: {growth}, B: -0.5, E: 1, blocks: 1, s: 1, r: 0.5, x0: 1}}"));
        foreach (var solver in Solvers)
        {
            scratch.Play($$$"""
                runs: 1
                environments: [{use: positive, steps: 1000, with: {model: plant.yaml, disturbance: none}}]
                agents: [{use: adaptive, with: {epsilon: 0, solver: {{{solver}}} }}]
                """).Expect(0);
            var curve = scratch.Details()[0].Diagnostics.Single(diagnostic => diagnostic.Name == "divergences");
            Assert.That(curve.Values[^1], Is.EqualTo(divergences), solver);
        }
    }

    [Test]
    public void The_adaptive_policy_learns_the_same_in_any_unit([Values(1e-9, 1e-5, 1e5, 1e9)] double unit)
    {
        using var scratch = new Scratch();
        double RegretIn(double size)
        {
            var options = new { model = scratch.Write("plant.yaml", Unstable), inflow = size, x0 = size, noise = size };
            using var run = PositiveRun.Start("positive", options, new() { Steps = 500 });
            run.Play(run.CreateAgent("adaptive", new { intercept = true, epsilon = 0.5 }));
            return run.Regret / size;
        }

        Assert.That(RegretIn(unit), Is.EqualTo(RegretIn(1)).Within(1).Percent);
    }

    [Test]
    public void A_given_gain_holds_until_its_rivals_are_tried()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 3
            episodes: 300
            environments:
              - {use: positive, name: fixed, with: {x0: [1, 1, 1], disturbance: none}}
              - {use: positive, name: varied, vary: true}
            agents:
              - {use: adaptive, name: right, with: {gain: [0, 2, 0], epsilon: 0}}
              - {use: adaptive, name: wrong, with: {gain: [1, 1, 1], epsilon: 0}}
              - {use: adaptive, name: exploring, with: {gain: [1, 1, 1], epsilon: 0.3, decay: 0.9}}
            """).Expect(0);
        Assert.That(played.Regret("right"), Is.Zero);
        Assert.That(played.Pairing("wrong").Number("growth"), Is.EqualTo(1).Within(1e-9));
        Assert.That(played.Pairing("exploring").Number("growth"), Is.EqualTo(0).Within(1e-9));
        Assert.That(played.Json.GetProperty("skipped").GetArrayLength(), Is.EqualTo(3));
    }

    [TestCase(100)]
    [TestCase(2000, Category = "Slow")]
    public void With_a_known_structure_both_learners_beat_random_play_tenfold(int states)
    {
        double RegretOf(string agent)
        {
            var options = new { states, structure = "known" };
            using var run =
                PositiveRun.Start("random-positive", options, new() { Episodes = 300, Vary = Variation.Order });
            run.Play(run.CreateAgent(agent));
            return run.Regret;
        }

        var random = RegretOf("random");
        Assert.That(new[] { RegretOf("adaptive") / random, RegretOf("scout") / random }, Is.All.InRange(1e-4, 0.1));
    }

    [Test]
    public void The_adversary_holds_the_estimate_wrong_by_its_budget_and_the_theorems_stand()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 3
            episodes: 500
            environments: [{use: positive, with: {disturbance: misleading}}]
            agents: [{use: adaptive, with: {epsilon: 0.3, decay: 0.97}}]
            """).Expect(0);
        var curves =
            scratch.Details().SelectMany(run => run.Diagnostics).ToLookup(curve => curve.Name, curve => curve.Values);
        Assert.That(curves["rho"].Select(curve => curve[^1]), Is.All.EqualTo(0.3).Within(1e-3));
        Assert.That(curves["verdict: Theorem 2"].Select(curve => curve[^1]), Is.All.EqualTo((float)Verdict.Holds));
        Assert.That(played.Pairing("adaptive").Number("growth"), Is.InRange(0.8, 1));
    }

    [Test]
    public void Where_cost_disputes_regret_no_winner_is_named_and_the_file_can_rank_by_cost()
    {
        const string Yaml = """
            runs: 30
            episodes: 200
            environments: [{use: positive, with: {disturbance: unmodelled, noise: 0.25}}]
            agents: [adaptive, {use: adaptive, name: nominal, with: {gain: [0, 2, 0], epsilon: 0}}]
            """;
        using var scratch = new Scratch();
        var board = scratch.PlayHere(Yaml).Boards[0];
        var first = scratch.Play(Yaml).Json.GetProperty("ranks")[0];
        Assert.That(first.GetProperty("costsMoreThan")[0].GetString(), Is.EqualTo("adaptive"));
        Assert.That(board.Ranked[0], Has.Property("Label").EqualTo("nominal").And.Property("Tied").True);
        Assert.That(Reporting.Tables.Verdicts.Of(board), Does.StartWith("There is no winner."));

        var byCost = scratch.PlayHere($"rankBy: cost\n{Yaml}").Boards[0].Ranked[0];
        Assert.That((byCost.Label, byCost.Pairing.Score.Mean), Is.EqualTo(("adaptive", byCost.Pairing.Cost.Mean)));
        Assert.That(byCost.Pairing.Regret, Is.EqualTo(board.Ranked[1].Pairing.Regret));
    }

    /// <summary>Staying is free, and going costs 1. Random play goes at once or a little later.</summary>
    [Test]
    public void Ranking_by_cost_charges_for_finishing_a_cut_episode()
    {
        using var scratch = new Scratch();
        scratch.Write("m.csv", "state,action,next_state,probability,cost\ns,stay,s,1,0\ns,go,goal,1,1\n");
        var staying = AgentFactory.Of("staying", (TabularProblem _, RandomSource _) => new Staying());
        var board = scratch.PlayHere(
            "{rankBy: cost, runs: 1, episodes: 10, environments: [{use: ssp, with: {model: m.csv, stepLimit: 100}}]}",
            new() { Factories = [staying], Messages = TextWriter.Null }).Boards[0];
        Assert.That(board.Ranked[0].Pairing.Cost.Mean, Is.Zero);
        Assert.That(board.Ranked[0].Pairing.Score.Mean, Is.EqualTo(10).Within(1e-9));
    }

    [Test]
    public void A_learner_in_a_programs_own_loop_finds_the_gain(
        [Values("adaptive", "scout", "psrl-positive")] string agent)
    {
        var plant = (PositiveModel)new Models.ModelFiles().Read(Repository.Case("paper-positive.json"), new());
        using var learner = new PositiveLearner(agent, plant.Problem, setup: new() { Episodes = 300 });
        var next = new double[3];
        for (var episode = 0; episode < 300; episode++)
        {
            double[] x = [1, 1, 1];
            for (var step = 0; step < 10; step++)
            {
                var u = learner.Act(x);
                plant.Advance(x, u, next);
                learner.Observe(x, u, next, endsEpisode: step == 9);
                next.CopyTo(x, 0);
            }
        }

        Assert.That(learner.Gain, Is.EqualTo([0, 2, 0]));
        Assert.That(
            () => learner.Act([1, 1]), Throws.ArgumentException.With.Message.EqualTo("x has 2 entries, not 3."));
    }

    private sealed class Staying : ITabularAgent
    {
        public int Act(int state) => 0;

        public void Observe(int state, int action, Step<int> step)
        {
        }
    }
}
