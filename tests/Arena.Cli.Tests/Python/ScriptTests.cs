using static Arena.Cli.Tests.TwoActions;

namespace Arena.Cli.Tests;

public sealed class ScriptTests
{
    [TestCase("raise RuntimeError('no display')", "RuntimeError: no display")]
    [TestCase("import os; os._exit(3)", "exited with code 3")]
    [TestCase("import threading; threading.Event().wait()", "timed out", "--step-timeout", "3")]
    public void Code_after_the_last_episode_cannot_void_a_run(string ending, string cause, params string[] limit)
    {
        using var two = new TwoActions();
        two.Write("script.py", Script(ending));
        var played = two.Play("script.py", limit).Expect(0);
        Assert.That((played.Regret("script"), played.Pairing("script").Number("finished")), Is.EqualTo((10.0, 4.0)));
        Assert.That(played.Error, Does.Match($"warning: script failed after its last episode.*{cause}"));
    }

    [Test]
    public void Every_environment_is_scored_unless_the_entry_frees_all_but_the_first()
    {
        using var two = new TwoActions();
        const string Interleaved = """
            while True:
                training.reset()
                training.step(1)
                other.reset()
                other.step(0)
            """;
        two.Write("second.py", $"import arena\ntraining, other = arena.make(), arena.make()\n{Interleaved}");
        two.Write(
            "copied.py", $"import arena, copy\ntraining = arena.make()\nother=copy.deepcopy(training)\n{Interleaved}");
        var played = two.Play("second.py, copied.py, {use: second.py, name: free, with: {evaluation: unscored}}");
        string[] names = ["second", "copied", "free"];
        Assert.That(names.Select(name => played.Expect(0).Regret(name)), Is.EqualTo([5, 5, 10]));
        Assert.That(names.Select(name => played.Pairing(name).Number("freeSteps")), Is.EqualTo([0, 0, 4 * 9]));
        Assert.That(two.Scratch.Arena("report", "results/t").Output, Does.Match(@"Free steps(.|\n)* free .* 9\.00"));
    }

    [Test]
    public void Arena_says_what_each_environment_paid_and_warns_where_the_wrong_one_may_be_scored()
    {
        using var two = new TwoActions();
        two.Write("early.py", """
            import arena
            training = arena.make(second=True)
            evaluation = arena.make(second=True) if training.options["second"] else training
            while True:
                for env, action in (evaluation, 0), (training, 1), (training, 1):
                    env.reset()
                    env.step(action)
            """);
        var played = two.Play("""
            early.py, {use: early.py, name: first, with: {evaluation: unscored}},
            {use: early.py, name: named, with: {scoredEnvironment: 1-1}},
            {use: early.py, name: one, with: {evaluation: unscored, second: false}}
            """).Expect(0);
        string[] names = ["early", "first", "named", "one"];
        Assert.That(names.Select(name => played.Regret(name)), Is.EqualTo([6, 0, 10, 6]));
        Assert.That(played.Error, Does.Contain(
            "100% on environment 1 (early.py, line 2), 0% on environment 2 (early.py, line 3)"));
        Assert.That(played.Error, Does.Contain("first is scored on environment 2 (early.py, line 3), and not on"));
        Assert.That(played.Error, Does.Contain("warning: evaluation: unscored has no effect on one,"));
        Assert.That(
            names.Where(name => $"{played.Pairing(name).GetProperty("warnings")}".Contains("18.0 against 10.0")),
            Is.EqualTo(["first"]));
    }

    [Test]
    public void An_early_end_gets_no_rank_and_the_command_that_would_work()
    {
        using var two = new TwoActions();
        two.Write("short.py", Script("").Replace("env.episodes", "7"));
        var played = two.Play("short.py", "--episodes", "12").Expect(1);
        Assert.That(played.Json.GetProperty("ranks").GetArrayLength(), Is.Zero);
        Assert.That(played.Error, Does.Contain("ended after 7 of the run's 12 episodes"));
        Assert.That(played.Error, Does.Match(@"shorter runs: arena run \S*t.yaml (?!.*12\b).*--episodes 7\n"));
    }

    [Test]
    [Slow]
    public void The_flags_of_a_script_are_set_in_grids_and_searched_by_tune()
    {
        using var two = new TwoActions();
        two.Write("flags.py", """
            import argparse, gym
            parser = argparse.ArgumentParser()
            parser.add_argument("--action", type=int, default=1)
            parser.add_argument("--episodes", type=int, required=True)
            flags = parser.parse_args()
            env = gym.make("Taxi-v3")
            for _ in range(flags.episodes):
                env.reset()
                env.step(flags.action)
            """);
        var played = two.Play("""
            {use: flags.py, grid: {args: [[--episodes, "10"], [--episodes, "10", --action, "6"]]}},
            {use: flags.py, name: keyed, with: {args: --episodes 10}, grid: {action: [0, 1]}}
            """).Expect(0);
        var regrets = played.Json.GetProperty("pairings").EnumerateArray().Select(row => row.Number("regret", "mean"));
        Assert.That(regrets, Is.EqualTo([10, 0, 0, 10]));

        two.Play("{use: flags.py, with: {args: [--episodes, '10']}}").Expect(0);
        var tuned = two.Scratch.Arena("tune", "t.yaml", "--agent", "flags", "--range", "action=0:1").Expect(0);
        Assert.That(tuned.Output, Does.Contain("action: 0").And.Contain("args: [--episodes, \"10\"]"));
    }

    [Test]
    public void A_trial_step_is_scored_and_an_environment_that_is_only_reset_costs_nothing()
    {
        using var two = new TwoActions();
        two.Write("script.py", """
            import arena, copy
            first, unused = arena.make(), arena.make()
            first.reset()
            first.step(0)
            env = copy.deepcopy(arena.make())
            while True:
                env.reset()
                env.step(1.0)
                unused.reset()
            """);
        Assert.That(two.Play("script.py").Expect(0).Regret("script"), Is.EqualTo(9));
    }

    [Test]
    public void Options_give_four_values_and_rewards_from_0_to_1()
    {
        using var two = new TwoActions();
        two.Write("script.py", """
            import arena
            env = arena.make()
            for action, expected in [(0, 0.75), (1, 0.5)] * 5:
                assert env.reset() == 0
                state, reward, done, info = env.step(action)
                assert (state, reward, done) == (1, expected, True), reward
            """);
        var played = two.Play("{use: script.py, with: {oldStep: true, unitRewards: true}}").Expect(0);
        Assert.That(played.Regret("script"), Is.EqualTo(5));
    }

    [Test]
    public void A_missing_action_repeats_a_real_one_and_the_report_says_so()
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Write("m.csv", """
            state,action,next_state,probability,cost
            a,cheap,b,1,1
            a,dear,b,1,3
            b,x,goal,1,1
            b,y,goal,1,1
            b,z,goal,1,1
            b,w,goal,1,1
            """);
        scratch.Write("last.py", """
            import arena
            env = arena.make()
            env.play_continuing(lambda state: env.action_space.n - 1, lambda *step: None)
            """);
        var played =
            scratch.Play("{runs: 2, episodes: 5, environments: [{use: ssp, with: {model: m.csv}}], agents: [last.py]}")
            .Expect(0);
        Assert.That((played.Regret("last"), played.Pairing("last").Number("adjusted")), Is.EqualTo((10.0, 10.0)));
        Assert.That(
            File.ReadAllText(scratch.PathOf("results", "t", "report.html")),
            Does.Contain("last chose an action that the state lacks in 50% of its steps"));
    }

    [TestCase("True", 100)]
    [TestCase("episode < 70", 70)]
    [TestCase("episode % 20 == 0", 5)]
    public void An_early_reset_pays_for_the_rest_of_its_episode(string leaves, int truncated)
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Write(
            "m.csv", "state,action,next_state,probability,cost\na,go,b,1,1\nb,dear,goal,1,2\nb,cheap,goal,1,1");
        const string Loop = """
            import arena
            env = arena.make()
            for episode in range(env.episodes):
                env.reset()
                env.step(0)
                if not (LEAVES):
                    env.step(0)
            """;
        scratch.Write("dodger.py", Loop.Replace("LEAVES", leaves));
        scratch.Write("honest.py", Loop.Replace("LEAVES", "False"));
        var played = scratch.Play(
            "{runs: 2, episodes: 100, environments: [{use: ssp, with: {model: m.csv}}], "
            + "agents: [dodger.py, honest.py]}");
        Assert.That(played.Expect(0).Pairing("dodger").Number("truncated"), Is.EqualTo(2 * truncated));
        Assert.That(played.Regret("dodger"), Is.EqualTo(100 - (0.5 * truncated)), "random play pays 1/2 from b");
        Assert.That(played.Regret("honest"), Is.EqualTo(100));
    }

    [Test]
    public void Both_styles_publish_diagnostics_at_the_episode_that_they_follow()
    {
        using var two = new TwoActions();
        two.Write("script.py", Script("    arena.record('seen', _ + 1)"));
        two.Write("class.py", Learner("0") + """
                def begin_episode(self, episode):
                    self.episode = episode
                def observe(self, *step):
                    arena.record("seen", self.episode + 1)
            """);
        two.Play("script.py, class.py").Expect(0);
        two.Scratch.Arena("export", "results/t", "curves.csv", "--curves").Expect(0);
        var rows = File.ReadLines(two.Scratch.PathOf("curves.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.That(rows.Select(row => row[^1]), Is.EqualTo(rows.Select(row => row[3])).And.Exactly(80).Items);
    }
}
