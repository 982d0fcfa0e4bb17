using static Arena.Cli.Tests.TwoActions;

namespace Arena.Cli.Tests;

/// <summary>A run's result is what a fresh process gives, whatever an earlier run has left behind.</summary>
public sealed class ReplayCheckTests
{
    /// <summary>
    /// It leaks through the precision of the module decimal, which Arena's code names nowhere. In a fresh process it
    /// pays 1 in each of its 10 episodes, and in a used one nothing.
    /// </summary>
    private static readonly string Leaky = Learner("int(IS_FIRST)", """
        import decimal
        IS_FIRST = decimal.getcontext().prec == 28
        decimal.getcontext().prec = 9
        """);

    [Test]
    public void A_learner_that_leaks_gets_the_numbers_of_fresh_processes_and_keeps_them_as_it_grows()
    {
        using var two = new TwoActions();
        two.Write("leaky.py", Leaky);
        two.Write("clean.py", Learner("random.randrange(2)", "import random"));
        two.Write("clock.py", Learner("os.urandom(1)[0] % 2", "import os"));
        var played = two.Play("leaky.py, clean.py, clock.py, random", "--episodes", "60").Expect(0);
        string[] names = ["leaky", "clean", "clock", "random"];
        var checks = names.Select(name => CheckOf(played, name));
        Assert.That(checks, Is.EqualTo(["ownProcess", "same", "notRepeatable", null]));
        Assert.That(played.Regret("leaky"), Is.EqualTo(60));
        Assert.That(played.Error, Does.Contain("A run of leaky gave other").And.Contain("clock is not repeatable"));
        Assert.That(
            File.ReadAllText(two.Scratch.PathOf("results", "t", "report.html")),
            Does.Contain("For leaky, each run had its own process").And.Contain("For clean, a run that was played"));

        var grown = two.Play("leaky.py", "--episodes", "60", "--runs", "6").Expect(0);
        Assert.That(grown.Error, Does.Contain("2 runs to play").And.Not.Contain("gave other numbers"));
        Assert.That(grown.Regret("leaky"), Is.EqualTo(60));
    }

    /// <summary>Only the runs on the small grid, which is played between two larger ones, are changed.</summary>
    [Test]
    [Slow]
    public void What_a_learner_keeps_from_the_first_problem_is_found_on_another()
    {
        using var two = new TwoActions();
        const string Size = "vars(json).setdefault('size', len(self.problem.actions))";
        two.Write("sized.py", Learner($"random.randrange(4 if {Size} > 3 else 2)", "import json, random"));
        var played = two.Scratch.Play("""
            runs: 3
            episodes: 5
            environments:
              - {use: gridworld, name: a}
              - {use: gridworld, name: small, with: {rows: 2, columns: 2}}
              - {use: gridworld, name: c}
            agents: [sized.py]
            """).Expect(0);
        Assert.That(played.Pairing("sized", "small").GetProperty("replayCheck").GetString(), Is.EqualTo("ownProcess"));
    }

    [Test]
    public void A_run_that_fails_only_in_a_used_process_is_played_in_a_fresh_one()
    {
        using var two = new TwoActions();
        two.Write("once.py", Leaky.Replace("int(IS_FIRST)", "1 // IS_FIRST"));
        var played = two.Play("once.py").Expect(0);
        Assert.That((played.Regret("once"), played.Pairing("once").Number("finished")), Is.EqualTo((10.0, 4.0)));
    }

    [Test]
    public void An_environment_that_leaks_is_found_too()
    {
        using var two = new TwoActions();
        two.Write("toll.py", """
            import arena, decimal
            COST = decimal.getcontext().prec
            decimal.getcontext().prec = 9
            class Toll:
                observation_space = action_space = arena.Space(1)
                def reset(self, seed=None):
                    return 0, {}
                def step(self, action):
                    return 0, -COST, True, False, {}
            """);
        var played = two.Scratch.Play("{runs: 2, episodes: 1, environments: [toll.py], agents: [random]}").Expect(0);
        Assert.That(played.Pairing("random").Number("cost", "mean"), Is.EqualTo(28));
    }

    [Test]
    [Slow]
    public void Shards_are_checked_and_merged()
    {
        using var two = new TwoActions();
        two.Write("leaky.py", Leaky);
        two.Play("leaky.py", "--shard", "0/2").Expect(0);
        two.Play("leaky.py", "--shard", "1/2").Expect(0);
        var merged = two.Scratch.Arena("merge", "results/t", "--json").Expect(0);
        Assert.That((merged.Regret("leaky"), CheckOf(merged, "leaky")), Is.EqualTo((10.0, "ownProcess")));
    }

    [Test]
    [Slow]
    public void Runs_that_a_killed_command_has_left_are_unchecked_until_the_next_checks_them()
    {
        using var two = new TwoActions();

        // The run after the four of the tournament is the replay. It waits until the command is killed.
        two.Write("leaky.py", Leaky + """
                def begin_episode(self, episode):
                    import os, time
                    if episode == 0 and os.path.isdir("started"):
                        os.mkdir(f"started/{len(os.listdir('started'))}")
                        time.sleep(600 if os.path.isdir("started/4") else 0)
            """);
        var started = Directory.CreateDirectory(two.Scratch.PathOf("started"));
        two.Write("t.yaml", TournamentOf("leaky.py"));
        string[] arguments = [Command.ArenaDll, "run", "t.yaml", "--workers", "1"];
        using (var process = Command.Start("dotnet", arguments, two.Scratch.Root))
        {
            SpinWait.SpinUntil(() => started.GetDirectories().Length == 5 || process.HasExited, Command.Patience);
            process.Kill();
            process.WaitForExit();
        }

        started.Delete(recursive: true);
        var left = two.Scratch.Arena("report", "results/t", "--json").Expect(0);
        Assert.That((left.Regret("leaky"), CheckOf(left, "leaky")), Is.EqualTo((2.5, "pending")));
        Assert.That(left.Error, Does.Contain("not yet checked"));
        var resumed = two.Play("leaky.py").Expect(0);
        Assert.That((resumed.Regret("leaky"), CheckOf(resumed, "leaky")), Is.EqualTo((10.0, "ownProcess")));
    }

    [Test]
    [Slow]
    public void Tuning_compares_the_numbers_of_fresh_processes()
    {
        using var two = new TwoActions();
        two.Write("leaky.py", Leaky + "    def __init__(self, problem, rate=0.5):\n        pass\n");
        two.Write("t.yaml", TournamentOf("leaky.py"));
        string[] flags = ["--agent", "leaky", "--range", "rate=0.5,1", "--runs", "2", "--workers", "1", "--json"];
        var trials = two.Scratch.Arena(["tune", "t.yaml", .. flags]).Expect(0).Json.GetProperty("trials");
        Assert.That(trials.EnumerateArray().Select(trial => trial.Number("regret")), Is.All.EqualTo(10).Within(1e-9));
    }

    [Test]
    public void Numba_draws_from_the_runs_seed_and_shares_no_cache_between_entrants()
    {
        Needs.Gymnasium("numba");
        using var two = new TwoActions();
        two.Write("compiled.py", """
            import arena, numba, numpy
            env = arena.make(arm=0)
            ARM = env.options["arm"]
            @numba.njit(cache=True)
            def pick():
                return numpy.random.randint(2) if ARM == 2 else ARM
            while True:
                env.reset()
                env.step(pick())
            """);
        var played = two.Play("{use: compiled.py, grid: {arm: [1, 2]}}", "--episodes", "100").Expect(0);
        Assert.That(played.Regret("compiled (arm=1)"), Is.EqualTo(100));
        Assert.That(played.Regret("compiled (arm=2)"), Is.EqualTo(50).Within(4 * 5 / Math.Sqrt(4)));
        Assert.That(CheckOf(played, "compiled (arm=2)"), Is.EqualTo("same"));
    }

    private static string? CheckOf(Command played, string agent) =>
        played.Pairing(agent).GetProperty("replayCheck").GetString();
}
