using Arena.Results;

namespace Arena.Cli.Tests;

[Slow]
public sealed class EnvironmentFileTests
{
    private const string Coin = """
        import arena, random, types
        TOSSES = []
        class Coin:
            observation_space = types.SimpleNamespace(spaces=(arena.Space(2), arena.Space(3)))
            action_space = arena.Space(2)
            def __init__(self, chance=0.5, stated=None):
                assert not TOSSES
                self.chance = chance
                if stated is not None:
                    row = {0: [(stated, None, 1, True), (1 - stated, None, 0, True)], 1: [(1, None, 0, True)]}
                    self.P = {(1, 2): row}
            def reset(self, seed=None):
                return (1, 2), {}
            def step(self, action):
                TOSSES.append(action)
                return None, float(action == 0 and random.random() < self.chance), True, False, {}
        """;

    private const string Shop = """
        import arena
        class Shop:
            observation_space, action_space = arena.Space(1), arena.Space(2)
            def __init__(self, counts, table):
                self.counts = counts
                if table:
                    self.P, self.initial_state_distrib = {0: {0: [(1, 0, 0, False)], 1: [(1, 0, -2, True)]}}, [1]
            def reset(self, seed=None):
                self.steps = 0
                return 0, {}
            def step(self, action):
                self.steps += 1
                return 0, -2 * action, action == 1, self.steps == self.counts, {}
        class TimeLimit:
            def __init__(self, env, limit):
                self.env, self.unwrapped, self._max_episode_steps = env, env, limit
            def __getattr__(self, name):
                return getattr(self.env, name)
            def step(self, action):
                *first, _, info = self.env.step(action)
                return *first, self.env.steps >= self._max_episode_steps, info
        def ARENA_ENVIRONMENT(counts=0, wrapped=0, table=False):
            return TimeLimit(Shop(counts, table), wrapped) if wrapped else Shop(counts, table)
        """;

    [SetUp]
    public void NeedPython() => Needs.Python();

    [Test]
    public void The_template_passes_the_check_and_has_its_optimal_cost()
    {
        using var scratch = new Scratch();
        scratch.Arena("new", "environment", "Hall", "--language", "python").Expect(0);
        Assert.That(scratch.Arena("check", "Hall/Hall.py").Expect(0).Output, Does.Contain("match any stated model"));
        var played = scratch.Play(
            "{episodes: 5, environments: [{use: Hall/Hall.py, with: {length: 3, slip: 1}}], agents: [optimal]}");
        Assert.That(played.Expect(0).Pairing("optimal", "Hall").Number("cost", "mean"), Is.EqualTo(5 * 3 * 2));
    }

    [Test]
    public void Rewards_are_negative_costs_with_no_table_and_give_regret_with_one()
    {
        using var scratch = new Scratch();
        scratch.Write("coin.py", Coin);
        var played = scratch.Play("""
            runs: 8
            episodes: 200
            environments: [{use: coin.py, name: hidden}, {use: coin.py, name: stated, with: {stated: .5}}]
            agents: [random]
            """).Expect(0);

        // A random agent wins a quarter of the tosses, and forgoes as many. The tolerances are four standard errors.
        var hidden = played.Pairing("random", "hidden");
        Assert.That(hidden.Number("cost", "mean") / 200, Is.EqualTo(-0.25).Within(4 * 0.433 / Math.Sqrt(1600)));
        Assert.That(hidden.Number("cost", "low"), Is.InRange(-200, hidden.Number("cost", "mean") - 1));
        Assert.That(played.Regret("random", "stated") / 200, Is.EqualTo(0.25).Within(4 * 0.25 / Math.Sqrt(1600)));
    }

    /// <summary>Waiting is free, and each way out costs 2. The environment may cut an episode off by itself.</summary>
    [TestCase("{stepLimit: 50}", 2)]
    [TestCase("{}", 2)]
    [TestCase("{counts: 30}", 0)]
    [TestCase("{wrapped: 30}", 0)]
    [TestCase("{wrapped: 30, stepLimit: 50}", 2)]
    public void With_no_table_only_the_environments_own_limit_ends_an_episode_for_free(string options, double cost)
    {
        using var scratch = new Scratch();
        scratch.Write("shop.py", Shop);
        scratch.Write("idle.py", TwoActions.Learner("0"));
        var played = scratch.Play(
            $"{{runs: 1, episodes: 2, environments: [{{use: shop.py, with: {options}}}], agents: [idle.py]}}");
        Assert.That(played.Expect(0).Pairing("idle").Number("cost", "mean"), Is.EqualTo(2 * cost));
    }

    [TestCase("{counts: 3, table: true}", 3)]
    [TestCase("{counts: 30, table: true}", 30)]
    [TestCase("{wrapped: 4, table: true}", 4)]
    public void An_environments_own_limit_is_found_however_it_is_made(string options, int limit)
    {
        using var scratch = new Scratch();
        scratch.Write("shop.py", Shop);
        scratch.Write("idle.py", TwoActions.Learner("0"));
        var played = scratch.Play(
            $"{{runs: 1, episodes: 1, environments: [{{use: shop.py, with: {options}}}], agents: [idle.py]}}");

        // Random play has no regret, and pays the forfeit of 2 if it waits for as long again.
        Assert.That(played.Expect(0).Regret("idle"), Is.EqualTo(2 * Math.Pow(0.5, limit)).Within(1e-12));
    }

    [TestCase("{stated: 0.6}", "steps contradict its table P: action 0 in state 5")]
    [TestCase("{chanse: 1}", "no such option. It takes: chance, stated")]
    public void A_false_table_or_a_mistyped_option_is_refused(string options, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write("coin.py", Coin);
        var played = scratch.Play($"{{environments: [{{use: coin.py, with: {options}}}], agents: [random]}}");
        Assert.That(played.Expect(2).Error, Does.Contain(cause));
    }

    [Test]
    public void A_Gymnasium_tables_goal_bonus_becomes_a_shift_of_every_ending()
    {
        using var scratch = new Scratch();
        const string Script = """
            import arena, types
            table = {0: {0: [(0.5, 1, -1, False), (0.5, 2, 0, True)]}, 1: {0: [(1.0, 2, 20, True)]}}
            inner = types.SimpleNamespace(P=table, initial_state_distrib=[0.5, 0.5])
            arena.write_model(types.SimpleNamespace(unwrapped=inner), "m.csv")
            """;
        scratch.RunPython(Script).Expect(0);
        var value = scratch.Arena("solve", "m.csv", "--json").Expect(0).Json.Number("startValue");
        Assert.That(value, Is.EqualTo(0.5 * ((0.5 * 1) + (0.5 * 20))).Within(1e-12));
    }

    [Test]
    public void Giving_up_earns_no_reward_of_the_goal()
    {
        using var scratch = new Scratch();
        scratch.Write("prize.py", """
            import arena
            class Prize:
                observation_space, action_space, initial_state_distrib = arena.Space(2), arena.Space(1), [1, 0]
                P = {0: {0: [(1, 1, -50, False)]}, 1: {0: [(1, 1, 100, True)]}}
                def reset(self, seed=None):
                    self.state = 0
                    return 0, {}
                def step(self, action):
                    _, self.state, reward, ends = self.P[self.state][0][0]
                    return self.state, reward, ends, False, {}
            """);
        var played = scratch.Play(
            "{runs: 1, episodes: 1, environments: [{use: prize.py, with: {giveUp: 30}}], agents: [optimal]}");
        Assert.That(played.Expect(0).Pairing("optimal").Number("cost", "mean"), Is.EqualTo(50));
    }

    [Test]
    public void A_Python_learner_and_a_Python_family_are_varied()
    {
        Needs.Python();
        using var scratch = new Scratch();
        scratch.Write("coin.py", """
            from types import SimpleNamespace

            class Coin:
                def __init__(self, instance=0):
                    self.observation_space = SimpleNamespace(n=1)
                    self.action_space = SimpleNamespace(n=2)
                    self.initial_state_distrib = [1.0]
                    self.P = {0: {0: [(1.0, 0, -1.0, True)], 1: [(1.0, 0, -2.0 - instance % 1000, True)]}}

                def reset(self, seed=None, options=None):
                    return 0, {}

                def step(self, action):
                    return 0, self.P[0][action][0][2], True, False, {}
            """);
        scratch.Write("both.py", """
            import arena

            env = arena.make()
            for episode in range(2):
                env.reset()
                env.step(episode)
            """);
        const string File = "runs: 3\nepisodes: 2\nvary: true\nenvironments: [coin.py]\nagents: [both.py]";
        scratch.Play(File, "--out", "r").Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("r"));
        var regrets = store.Latest.Runs(store.Latest.Manifest.Pairings[0], withDetail: false).Select(run => run.Regret);
        Assert.That(regrets, Is.Unique.And.All.Matches<double>(gap => double.IsInteger(gap) && gap >= 1));
    }

    [Test]
    public void A_file_says_what_it_is_when_it_is_loaded()
    {
        using var scratch = new Scratch();
        scratch.Write("coin.py", $"# Unlike gymnasium.make(), it has no def act(.\n{Coin}");
        Assert.That(scratch.Arena("check", "coin.py").Expect(0).Output, Does.Contain("match any stated model"));
        var played = scratch.Play("{environments: [ssp], agents: [coin.py]}");
        Assert.That(played.Expect(2).Error, Does.Contain("coin.py defines an environment"));
    }

    [Test]
    public void Copies_of_a_run_share_the_process_and_coupling_reaches_its_generators()
    {
        using var scratch = new Scratch();
        scratch.Write("coin.py", Coin.Replace("assert not TOSSES", "pass"));
        const string Script = """
            import arena
            first, second = arena.make(), arena.make()
            for episode in range(first.episodes):
                first.reset()
                second.reset()
                (first if episode < 40 else second).step(ACTION)
            """;
        scratch.Write("early.py", Script.Replace("ACTION", "int(episode >= 20)"));
        scratch.Write("late.py", Script.Replace("ACTION", "int(not 20 <= episode < 40)"));
        var played = scratch.Play(
            "{runs: 3, episodes: 50, coupling: pairs, environments: [coin.py], agents: [early.py, late.py]}");
        var cost = played.Expect(0).Pairing("early").Number("cost", "mean");
        Assert.That(played.Pairing("late").Number("cost", "mean"), Is.EqualTo(cost).And.InRange(-19, -1));
    }

    [Test]
    public void Quoted_text_stays_text_and_the_default_step_limit_grows_with_the_states()
    {
        using var scratch = new Scratch();
        scratch.Write("wide.py", """
            import arena
            class Wide:
                observation_space, action_space = arena.Space(500), arena.Space(1)
                def __init__(self, row=None, rows=None, flag=None, rate=0.5):
                    assert (row, rows, flag, rate) == ("0010", ["01", "no", 1, False], False, 0.1), (row, rows, flag)
                def reset(self, seed=None):
                    return 0, {}
                def step(self, action):
                    return 0, -1, True, False, {}
            """);
        const string Options = "{row: '0010', rows: ['01', 'no', 1, no], flag: off, rate: '0.1'}";
        scratch.Play($"{{runs: 1, episodes: 1, environments: [{{use: wide.py, with: {Options}}}], agents: [random]}}")
            .Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("results", "t"));
        Assert.That(store.Latest.Manifest.Environments[0].Facts.StepLimit, Is.EqualTo(50_000));
    }
}
