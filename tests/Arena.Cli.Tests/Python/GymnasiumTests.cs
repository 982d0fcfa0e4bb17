using System.Text.Json;

namespace Arena.Cli.Tests;

[Slow]
public sealed class GymnasiumTests
{
    /// <summary>A script with the habits of those that are written for Gymnasium alone.</summary>
    private const string Tutorial = """
        import gymnasium as gym
        import numpy as np

        def train(env, q, episodes):
            for episode in range(episodes):
                state, _ = env.reset(seed=episode)
                traces = np.zeros_like(q)
                for _ in range(50):
                    action = env.action_space.sample() if np.random.rand() < 0.1 else np.argmax(q[state])
                    after, reward, ended, cut, _ = env.step(action)
                    traces[state, action] = 1
                    q[state, action] += 0.2 * (reward + q[after].max() - q[state, action])
                    state = after
                    if ended or cut:
                        break

        if __name__ == "__main__":
            env = gym.wrappers.RecordEpisodeStatistics(gym.make("FrozenLake-v1", map_name="8x8", render_mode="human"))
            assert type(env.action_space) is gym.spaces.Discrete
            for repetition in range(REPETITIONS):
                q = np.zeros((env.observation_space.n, env.action_space.n))
                train(env, q, 1000 // REPETITIONS)
        """;

    [SetUp]
    public void NeedGymnasium() => Needs.Gymnasium();

    [Test]
    public void An_unedited_script_learns_and_repeats_its_numbers_and_one_that_restarts_draws_a_warning()
    {
        using var scratch = new Scratch();
        scratch.Write("once.py", Tutorial.Replace("REPETITIONS", "1"));
        scratch.Write("again.py", Tutorial.Replace("REPETITIONS", "10"));
        const string Yaml = "{runs: 4, episodes: 300, environments: [gridworld], agents: [once.py, again.py, random]}";
        var played = scratch.Play(Yaml).Expect(0);
        Assert.That(played.Pairing("once").Number("regret", "high"), Is.InRange(1, played.Regret("random")));
        Assert.That(played.Error, Does.Contain("once is stopped when"));
        Assert.That(played.Error, Does.Match("warning: .*again has regret that falls and rises again"));
        Assert.That(played.Pairing("once").GetProperty("warnings").GetArrayLength(), Is.Zero);
        Assert.That(scratch.Play(Yaml, "--fresh", "--workers", "1").Numbers(), Is.EqualTo(played.Numbers()));
    }

    [Test]
    public void Both_kinds_pass_check_env_in_a_tournament_and_outside()
    {
        using var scratch = new Scratch();
        const string Imports = "import arena, copy\nfrom gymnasium.utils.env_checker import check_env\n";
        scratch.Write("checked.py", Imports + """
            env = copy.deepcopy(arena.make(kinds=("tabular", "positive")))
            check_env(env)
            env.play_continuing(lambda state: env.action_space.sample(), lambda *step: None)
            """);
        scratch.Play("{runs: 1, episodes: 20, environments: [ssp, positive], agents: [checked.py]}").Expect(0);
        scratch.RunPython(Imports + """
            for name in "ssp", "gridworld", "positive":
                check_env(arena.environment(name))
            """).Expect(0);
    }

    [Test]
    public void A_table_gives_exact_regret_and_with_none_agents_are_ranked_by_cost()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 2
            episodes: 2000
            environments:
              - {use: gymnasium, name: cliff, agents: [optimal], with: {id: CliffWalking}}
              - {use: gymnasium, name: lake, with: {id: FrozenLake-v1, desc: [SH, GH], is_slippery: False}}
              - {use: gymnasium, name: cards, with: {id: Blackjack-v1}}
            agents: [optimal, random]
            """).Expect(0);

        // The shortest walk beside the cliff has 13 steps.
        Assert.That(played.Pairing("optimal", "cliff").Number("cost", "mean"), Is.EqualTo(13 * 2000));

        // A random walk falls into the hole half of the time. The tolerances are four standard errors.
        Assert.That(played.Regret("random", "lake") / 2000, Is.EqualTo(0.5).Within(4 * 0.5 / Math.Sqrt(4000)));
        var cards = played.Pairing("random", "cards");
        Assert.That(cards.GetProperty("regret").GetProperty("mean").ValueKind, Is.EqualTo(JsonValueKind.Null));

        // Random play loses 0.391 a hand, by 200,000 hands in Gymnasium itself.
        Assert.That(cards.Number("cost", "mean") / 2000, Is.EqualTo(0.391).Within(4 * 0.9 / Math.Sqrt(4000)));
    }

    [TestCase("gym.vector.SyncVectorEnv([lambda: gym.make('Taxi-v3')] * 4)")]
    [TestCase("gym.vector.AsyncVectorEnv([lambda: gym.make('Taxi-v3')] * 4, context='spawn')")]
    [TestCase("gym.make_vec('Taxi-v3', 4, vectorization_mode='async', wrappers=[gym.wrappers.OrderEnforcing])")]
    public void A_vector_of_environments_pays_what_one_does(string vector)
    {
        using var scratch = new Scratch();
        scratch.Write("vector.py", $"""
            import gymnasium as gym
            envs = {vector}
            envs.reset()
            while True:
                envs.step(envs.action_space.sample())
            """);
        var played = scratch.Play("{runs: 40, episodes: 50, environments: [gridworld], agents: [vector.py, random]}");
        var random = played.Expect(0).Pairing("random");

        // The interval is four standard errors wide, so this is about three of the difference.
        var tolerance = random.Number("regret", "high") - random.Number("regret", "low");
        Assert.That(played.Regret("vector"), Is.EqualTo(played.Regret("random")).Within(tolerance));
    }

    [Test]
    public void Stable_Baselines3_steps_its_vector_of_subprocesses_in_one_process_with_the_same_numbers()
    {
        Needs.Gymnasium("stable_baselines3");
        using var scratch = new Scratch();
        scratch.Write("vector.py", """
            import gymnasium as gym, sys
            from stable_baselines3 import A2C
            from stable_baselines3.common import vec_env
            envs = getattr(vec_env, sys.argv[1])([lambda: gym.make("FrozenLake-v1")] * 2)
            A2C("MlpPolicy", envs).learn(10**9)
            """);
        var played = scratch.Play("""
            runs: 1
            episodes: 6
            environments: [{use: gridworld, with: {rows: 2, columns: 2}}]
            agents:
              - {use: vector.py, name: apart, with: {args: [SubprocVecEnv]}}
              - {use: vector.py, name: together, with: {args: [DummyVecEnv]}}
            """).Expect(0);
        Assert.That(played.Regret("apart"), Is.Positive.And.EqualTo(played.Regret("together")));
        Assert.That(played.Error, Does.Contain("apart has its vector of environments stepped in its own process"));
    }

    [Test]
    public void Scripts_that_reach_make_in_other_ways_play_as_their_control_does()
    {
        var folder = Repository.PathOf("tests", "scripts");
        using var scratch = new Scratch();
        string[] files = ["plain.py", "import_gym.py", "notebook.ipynb", "patches_make.py"];
        var agents = string.Join(", ", files.Select(file => $"'{Path.Combine(folder, file)}'"));
        var played = scratch.Play($"{{runs: 4, episodes: 100, environments: [gridworld], agents: [{agents}]}}");
        var plain = played.Expect(0).Regret("plain");
        Assert.That((played.Regret("import_gym"), played.Regret("notebook")), Is.EqualTo((plain, plain)));
        Assert.That(played.Regret("patches_make"), Is.InRange(plain / 2, 2 * plain));
    }

    [Test]
    public void A_flag_is_read_alike_in_every_key_and_an_ids_module_is_found_beside_the_file()
    {
        using var scratch = new Scratch();
        scratch.Write("in/own.py", """
            import gymnasium
            gymnasium.register("Own-v0", entry_point="gymnasium.envs.toy_text:CliffWalkingEnv")
            """);
        var file = scratch.Write("in/t.yaml", """
            runs: 2
            episodes: 20
            environments: [{use: gymnasium, with: {id: "own:Own-v0", is_slippery: no}}]
            agents: [optimal]
            """);
        var played = scratch.Arena("run", file, "--json").Expect(0);
        Assert.That(played.Pairing("optimal").Number("cost", "mean"), Is.EqualTo(13 * 20));
    }

    [Test]
    public void Outside_a_tournament_copies_differ_tables_are_checked_and_a_fork_is_explained()
    {
        using var scratch = new Scratch();
        scratch.RunPython("""
            import arena, gymnasium as gym
            def walk(env):
                return [(env.reset(), env.step(1))[1][0] for _ in range(60)]
            first, second = arena.environment("gridworld"), arena.environment("gridworld")
            assert walk(first) == walk(arena.environment("gridworld", seed=1)) != walk(second)

            arena.write_model(gym.make("CliffWalking"), "cliff.csv")
            assert arena.solve("cliff.csv").start_value == 13
            def refusal(action):
                try:
                    action()
                except arena.ArenaError as error:
                    return str(error)
            doubled = gym.wrappers.TransformReward(gym.make("CliffWalking"), lambda reward: 2 * reward)
            assert "contradict" in refusal(lambda: arena.write_model(doubled, "doubled.csv"))
            forked = gym.vector.AsyncVectorEnv([lambda: arena.environment("gridworld")] * 2, context="fork")
            assert "spawn" in refusal(forked.reset)
            """).Expect(0);
    }

    [Test]
    public void An_id_that_is_registered_in_a_script_plays_in_workers()
    {
        Needs.Python("cloudpickle");
        using var scratch = new Scratch();
        scratch.RunPython("""
            import arena, gymnasium as gym
            from gymnasium.envs.toy_text import CliffWalkingEnv
            class Cliff(CliffWalkingEnv):
                pass
            gym.register("Cliff-v0", entry_point=Cliff)
            entries = ["Cliff-v0", {"use": "gymnasium", "with": {"id": "Cliff-v0"}}]
            found = arena.run({"environments": entries, "agents": ["optimal"]}, runs=1, episodes=2).summary
            assert [pairing["cost"]["mean"] for pairing in found["pairings"]] == [26, 26]
            """).Expect(0);
    }

    [TestCase("CartPole-v1", "observation space is Box.*only Discrete")]
    [TestCase("Lake-v1", "line 1.*\"id\".*doesn't exist")]
    public void What_cannot_be_played_is_refused(string id, string cause)
    {
        using var scratch = new Scratch();
        var played = scratch.Play($"{{environments: [{{use: gymnasium, with: {{id: {id}}}}}], agents: [random]}}");
        Assert.That(played.Expect(2).Error, Does.Match(cause).And.Not.Contain("File \""));
    }
}
