namespace Arena.Cli.Tests;

/// <summary>What learners in Python state of their policy, and what Python reads of a model.</summary>
public sealed class StatementTests
{
    /// <summary>It plays at random, and draws from all its generators when it is asked.</summary>
    private const string Drawing = """
        import arena, random
        shared = random.Random(5)
        class Learner(arena.Agent):
            def __init__(self, problem):
                self.own = random.Random(problem.seed + 1)
            def act(self, state):
                return self.own.randrange(2) * random.randrange(2) * shared.randrange(2)
            def policy(self, state):
                self.own.random(), random.random(), shared.random()
                return [0.75, 0.25]
            def q_values(self, state):
                return [0.5, 2.5]
        """;

    [Test]
    [Slow]
    public void A_class_and_a_script_state_their_policies_and_play_as_if_they_were_not_asked()
    {
        using var two = new TwoActions();
        two.Write("drawing.py", Drawing);
        two.Write("script.py", TwoActions.Script("").Replace("env =", "arena.recommend(lambda state: 1)\nenv ="));
        two.Write("table.py", TwoActions.Learner("0") + "    policy = [1]\n");
        var plain = two.Play("drawing.py").Expect(0);
        var asked = two.Play("drawing.py, script.py, table.py", "--measure", "gap", "--measure", "optimism").Expect(0);
        Assert.That(asked.Regret("drawing"), Is.EqualTo(plain.Regret("drawing")));
        var drawing = asked.Pairing("drawing").GetProperty("measures");
        Assert.That((drawing.Number("gap", "mean"), drawing.Number("qAboveMost", "mean")), Is.EqualTo((0.25, 0.5)));
        Assert.That(asked.Pairing("script").Number("measures", "gap", "mean"), Is.EqualTo(1));
        Assert.That(asked.Pairing("table").GetProperty("measures").TryGetProperty("gap", out _), Is.False);

        two.Scratch.Arena("replay", "results/t", "--agent", "drawing", "--policy", "last.csv").Expect(0);
        Assert.That(
            File.ReadAllText(two.Scratch.PathOf("last.csv")),
            Is.EqualTo("state,action,weight,regret\ns,cheap,0.75,0\ns,dear,0.25,1\n"));
    }

    /// <summary>The first state has two actions, so a script's action 2 is its action 0 there.</summary>
    [Test]
    public void A_script_states_a_table_as_wide_as_the_actions_that_it_plays()
    {
        using var two = new TwoActions();
        two.Write("wide.py", """
            import arena
            env = arena.make()
            arena.recommend(lambda state: 2, lambda state: [0, 0, 0])
            while True:
                env.reset()
                while not env.step(2)[2]:
                    pass
            """);
        var played = two.Scratch.Play(
            "{runs: 1, episodes: 5, measures: [gap, optimism], environments: [ssp], agents: [wide.py]}");
        Assert.That(played.Expect(0).Pairing("wide").Number("measures", "gap", "mean"), Is.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void A_policy_that_is_illegal_only_at_the_end_fails_its_run()
    {
        using var two = new TwoActions();
        two.Write("late.py", TwoActions.Learner("0") + """
                def begin_episode(self, episode):
                    self.episode = episode
                def policy(self, state):
                    return 2 if self.episode == 9 else 0
            """);
        var played = two.Play("late.py", "--measure", "gap").Expect(1);
        Assert.That(played.Pairing("late").Number("finished"), Is.Zero);
        Assert.That(played.Error, Does.Contain("illegal action 2 in state 0, whose actions are 0 to 1"));
    }

    /// <summary>With no input x halves, and costs 2 in all. The input costs nothing, and ends the episode.</summary>
    [Test]
    public void On_a_positive_system_the_policy_returns_its_input()
    {
        using var two = new TwoActions();
        two.Write(
            "plant.yaml", "{kind: positive, A: [[0.5]], B: [[-0.5]], E: [[1]], blocks: [1], s: [1], r: [0], x0: [1]}");
        two.Write("half.py", TwoActions.Learner("[0]") + """
                kinds = ["positive"]
                def policy(self, x):
                    return [x[0] / 2]
            """);
        var played = two.Scratch.Play(
            "{runs: 1, episodes: 2, measures: gap, environments: [{use: positive, with: {model: plant.yaml}}], "
            + "agents: [half.py]}");
        Assert.That(
            played.Expect(0).Pairing("half").Number("measures", "gap", "mean"), Is.EqualTo(1 / 3.0).Within(1e-9));
    }

    [Test]
    public void An_environment_gives_arrays_that_satisfy_Bellmans_equation_and_that_solve_agrees_with()
    {
        Needs.Python("numpy");
        using var scratch = new Scratch();
        scratch.RunPython("""
            import arena, numpy
            env = arena.environment("random-ssp", states=5, actions=3, unevenActions=True)
            model, solution = env.model(), env.solution()
            q = model.costs + (model.P @ numpy.append(solution.values, 0)).T[:-1]
            assert numpy.allclose(q, solution.q) and numpy.allclose(q.min(axis=1), solution.values)
            assert numpy.isinf(model.costs).any() and model.start @ solution.values == solution.start_value
            solved = arena.solve("random-ssp", options={"states": 5, "actions": 3, "unevenActions": True})
            assert solved.start_value == solution.start_value
            env = arena.environment("positive")
            plant, solution = env.model(), env.solution()
            q = numpy.r_[plant.s, plant.r] + numpy.c_[plant.A, plant.B].T @ solution.values
            assert numpy.allclose(solution.q, q)
            """).Expect(0);
    }

    /// <summary>Compiling takes some tenths of a second, and ten steps some microseconds.</summary>
    [Test]
    [Slow]
    public void What_Numba_spends_on_compiling_is_start_up()
    {
        Needs.Gymnasium("numba");
        using var two = new TwoActions();
        two.Write(
            "jitted.py", TwoActions.Learner("choose(state)", "import numba\nchoose = numba.njit(lambda state: state)"));
        var timing = two.Play("jitted.py").Expect(0).Json.GetProperty("timings")[0];
        Assert.That(timing.Number("cpuSeconds") / timing.Number("startupSeconds"), Is.InRange(0, 0.2));
    }
}
