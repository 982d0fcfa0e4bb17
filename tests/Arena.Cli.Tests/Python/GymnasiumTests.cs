using System.Text.Json;

namespace Arena.Cli.Tests;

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
    public void An_unedited_script_learns_and_repeats_its_numbers_but_one_that_restarts_is_not_ranked()
    {
        using var scratch = new Scratch();
        scratch.Write("once.py", Tutorial.Replace("REPETITIONS", "1"));
        scratch.Write("again.py", Tutorial.Replace("REPETITIONS", "10"));
        const string Yaml = "{runs: 4, episodes: 300, environments: [ssp], agents: [once.py, again.py, random]}";
        var played = scratch.Play(Yaml).Expect(1);
        Assert.That(played.Pairing("once").Number("regret", "high"), Is.InRange(1, played.Regret("random")));
        Assert.That(played.Error, Does.Contain("once is stopped when"));
        Assert.That(played.Error, Does.Contain("learning anew after 100 of the run's 300 episodes: q is back"));
        Assert.That(played.Pairing("again").Number("finished"), Is.Zero);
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
              - {use: gymnasium, name: cliff, agents: [optimal], with: {id: CliffWalking-v1}}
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

    [TestCase("CartPole-v1", "observation space is Box.*only Discrete")]
    [TestCase("Lake-v1", "line 1.*\"id\".*doesn't exist")]
    public void What_cannot_be_played_is_refused(string id, string cause)
    {
        using var scratch = new Scratch();
        var played = scratch.Play($"{{environments: [{{use: gymnasium, with: {{id: {id}}}}}], agents: [random]}}");
        Assert.That(played.Expect(2).Error, Does.Match(cause).And.Not.Contain("File \""));
    }
}
