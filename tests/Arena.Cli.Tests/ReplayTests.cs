using System.Text.Json;

namespace Arena.Cli.Tests;

public sealed class ReplayTests
{
    private const string Road = "state,action,next_state,probability,cost\nhome,walk,goal,1,5\nhome,ride,goal,1,2\n";

    [TestCase("gridworld")]
    [TestCase("positive")]
    public void The_steps_of_a_varied_run_add_up_to_its_stored_totals(string environment)
    {
        using var scratch = new Scratch();
        Play(scratch, $"{{runs: 2, episodes: 5, vary: true, environments: [{environment}], agents: [adaptive]}}");
        var replay = Replay(scratch, "--limit", "0").Expect(0).Json;
        var regret = replay.Number("stored", "regret");
        var steps = Steps(replay);
        Assert.That(regret, Is.GreaterThan(0));
        Assert.That(steps, Has.Count.EqualTo((int)replay.Number("stored", "steps")));
        Assert.That(steps.Sum(step => step.Number("regret")), Is.EqualTo(regret).Within(1e-7).Percent);
        Assert.That(
            steps.Sum(step => step.Number("cost")), Is.EqualTo(replay.Number("stored", "cost")).Within(1e-7).Percent);
    }

    [Test]
    public void A_replay_shows_the_charge_for_each_cut_episode()
    {
        using var scratch = new Scratch();
        scratch.Write("road.csv", Road + "home,wait,home,1,0\n");
        Play(scratch, """
            runs: 1
            episodes: 2
            coupling: pairs
            environments: [{use: ssp, with: {model: road.csv, stepLimit: 40}}]
            agents: [{use: scheduled, with: {actions: [0, 2]}}]
            """);
        var replay = Replay(scratch).Expect(0).Json;
        var cut = replay.GetProperty("cutEpisodes").EnumerateArray().Single();
        Assert.That(Steps(replay), Has.Count.EqualTo(41));
        Assert.That(
            new[] { cut.Number("episode"), cut.Number("unfinished"), replay.Number("stored", "regret") },
            Is.EqualTo([1, 1.5, 4.5]).Within(1e-12));
        Assert.That(scratch.Arena("replay", "out").Expect(0).Output, Does.Match("1.50 +finished at random"));
    }

    [TestCase("a,wait,a,1,0", "go")]
    [TestCase("a,wait,b,1,0\nb,back,a,1,0", "go")]
    [TestCase("a,wait,a,1,1e-13", "go")]
    [TestCase("a,fly,goal,1,1", "fly")]
    public void An_action_is_shown_as_optimal_only_if_it_leads_to_the_goal(string first, string optimal)
    {
        using var scratch = new Scratch();
        scratch.Write("loop.csv", $"state,action,next_state,probability,cost\n{first}\na,go,goal,1,1\n");
        Play(scratch, """
            runs: 1
            episodes: 1
            environments: [{use: ssp, with: {model: loop.csv, stepLimit: 3}}]
            agents: [{use: scheduled, with: {actions: [0]}}]
            """);
        var step = Steps(Replay(scratch).Expect(0).Json)[0];
        Assert.That((step.GetProperty("optimalAction").GetString(), step.Number("regret")), Is.EqualTo((optimal, 0)));
    }

    [Test]
    public void A_replay_names_the_mistakes_leaves_the_store_alone_and_notices_a_changed_model()
    {
        using var scratch = new Scratch();
        scratch.Write("road.csv", Road);
        Play(scratch, """
            runs: 1
            episodes: 4
            environments: [{use: ssp, with: {model: road.csv}}]
            agents: [{use: scheduled, with: {actions: [1, 0]}}]
            """);
        var store = File.ReadAllBytes(scratch.PathOf("out", "results.db"));
        var mistakes = Replay(scratch, "--mistakes", "--episodes", "2-").Expect(0).Json;
        Assert.That(
            Steps(mistakes).Single().GetRawText(),
            Is.EqualTo("""
                {"episode":3,"step":1,"cost":5,"regret":3,"state":"home","action":"walk","optimalAction":"ride",
                """ + "\"end\":\"goal\"}"));
        Assert.That(
            File.ReadAllText(scratch.PathOf("out", "report.html")),
            Does.Match("(?s)Wrong choices at the end.*home.*walk.*ride.*3.00.*100%"));

        scratch.Write("road.csv", Road.Replace(",5", ",6", StringComparison.Ordinal));
        Assert.That(
            scratch.Arena("replay", "out").Expect(1).Output,
            Does.Contain("road.csv changed").And.Contain("This is NOT the stored run."));
        Assert.That(scratch.Arena("replay", "out", "--run", "1").Expect(2).Error, Does.Contain("runs 0 to 0"));
        Assert.That(File.ReadAllBytes(scratch.PathOf("out", "results.db")), Is.EqualTo(store));
    }

    [Test]
    public void A_Python_learner_that_crashes_shows_its_last_steps()
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Write("road.csv", Road);
        scratch.Write("dies.py", """
            import os
            import arena

            class Learner(arena.Agent):
                def __init__(self, problem):
                    self.steps = 0

                def act(self, state):
                    self.steps += 1
                    if self.steps == 6:
                        os._exit(3)
                    return 0

                def observe(self, *step):
                    pass
            """);
        const string Yaml = "{runs: 1, episodes: 9, environments: [{use: ssp, with: {model: road.csv}}]}";
        scratch.Play(Yaml, "--agent", "dies.py", "--out", "out", "--workers", "1").Expect(1);
        var replay = Replay(scratch, "--limit", "2").Expect(0).Json;
        Assert.That(Steps(replay).Select(step => step.Number("episode")), Is.EqualTo([3.0, 4.0]));
        Assert.That(replay.GetProperty("replayed").GetProperty("fault").GetString(), Does.Contain("3"));
    }

    [Test]
    public void A_run_of_the_first_release_is_replayed()
    {
        using var scratch = new Scratch();
        var frozen = Repository.PathOf("tests", "compatibility", "1.0");
        Directory.CreateDirectory(scratch.PathOf("out"));
        File.Copy(Path.Combine(frozen, "results.db"), scratch.PathOf("out", "results.db"));
        var replay = Replay(scratch, "--agent", "q-learning", "--environment", "chain-1").Expect(0).Json;
        Assert.That(replay.Number("replayed", "regret"), Is.EqualTo(replay.Number("stored", "regret")).Within(1e-9));
        Assert.That(replay.GetProperty("changes").GetRawText(), Does.Contain("scoring changed"));
    }

    [Test]
    public void The_report_draws_a_late_action_that_has_regret_as_a_wrong_arrow()
    {
        using var scratch = new Scratch();
        scratch.Write("line.txt", ".SG\n");

        // The actions are up, right, down and left. Only the last episode goes left.
        Play(scratch, """
            runs: 2
            episodes: 10
            environments: [{use: gridworld, with: {map: line.txt, slip: 0}}]
            agents: [{use: scheduled, with: {actions: [1, 1, 1, 1, 1, 1, 1, 1, 1, 3]}}]
            """);
        using var store = Results.ResultStore.Open(scratch.PathOf("out"));
        var manifest = store.Latest.Manifest;
        var facts = manifest.Environments[0].Facts;
        var late = store.Latest.Runs(manifest.Pairings[0], withDetail: true).First().Detail!.Late!;
        Assert.That(late.Pairs.Select(pair => facts.Pairs[pair].Action), Is.EqualTo(["left", "left"]));
        Assert.That(facts.Optimal!.Moves, Is.EqualTo("15731573"));

        const string Wrong = "#b33c00";
        Assert.That(File.ReadAllText(scratch.PathOf("out", "figures", "policy-scheduled.svg")), Does.Contain(Wrong));
        Assert.That(
            File.ReadAllText(scratch.PathOf("out", "figures", "policy-an-optimal-policy.svg")),
            Does.Not.Contain(Wrong));
    }

    private static void Play(Scratch scratch, string yaml) =>
        scratch.Play(yaml, "--out", "out", "--workers", "1").Expect(0);

    /// <summary>Replays from another folder than that of the tournament.</summary>
    private static Command Replay(Scratch scratch, params string[] flags) =>
        Command.Arena(scratch.PathOf("out"), ["replay", ".", "--json", .. flags]);

    private static List<JsonElement> Steps(JsonElement replay) => [.. replay.GetProperty("steps").EnumerateArray()];
}
