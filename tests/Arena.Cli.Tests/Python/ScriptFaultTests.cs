namespace Arena.Cli.Tests;

/// <summary>Habits of scripts that only Gymnasium itself can put to the test.</summary>
public sealed class ScriptFaultTests
{
    /// <summary>An episode is one step, and regret counts the choices of action 1.</summary>
    private const string TwoActions = """
        state,action,next_state,probability,cost
        s,cheap,goal,1,1
        s,expensive,goal,1,2
        """;

    [SetUp]
    public void NeedGymnasium() => Needs.Gymnasium();

    [Test]
    public void A_vector_takes_its_calls_in_halves_and_its_wrappers_by_position()
    {
        using var scratch = new Scratch();
        scratch.Write("two.csv", TwoActions);
        scratch.Write("halves.py", """
            import gymnasium as gym, sys
            class Other(gym.ActionWrapper):
                def action(self, action):
                    return 1 - action
            envs = {
                "class": lambda: gym.vector.AsyncVectorEnv([lambda: Other(gym.make("Taxi-v3"))] * 2),
                "new": lambda: gym.make_vec("Taxi-v3", 2, "async", None, [Other]),
                "old": lambda: gym.vector.make("Taxi-v3", 2, True, Other),
            }[sys.argv[1]]()
            envs.reset_async()
            assert len(envs.reset_wait()[0]) == 2
            while True:
                envs.call_async("action_masks")
                assert all(mask.all() for mask in envs.call_wait())
                envs.step_async([0, 0])
                assert len(envs.step_wait(timeout=1)) == 5
            """);
        var played = scratch.Play("""
            runs: 1
            episodes: 100
            environments: [{use: ssp, with: {model: two.csv}}]
            agents:
              - {use: halves.py, name: class, with: {args: [class]}}
              - {use: halves.py, name: new, with: {args: [new]}}
              - {use: halves.py, name: old, with: {args: [old]}}
            """).Expect(0);
        Assert.That((played.Regret("class"), played.Regret("new"), played.Regret("old")), Is.EqualTo((100, 100, 100)));
    }

    [Test]
    public void A_script_that_reads_final_observation_pays_what_the_same_learner_does_with_no_vector()
    {
        using var scratch = new Scratch();
        const string Learner = """
            import gymnasium as gym, numpy as np, random
            env = gym.wrappers.RecordEpisodeStatistics(gym.make("FrozenLake-v1"))
            q = np.zeros((env.observation_space.n, env.action_space.n))
            def act(state):
                return random.randrange(q.shape[1]) if random.random() < 0.05 else int(q[state].argmax())
            def learn(state, action, reward, after, ended):
                q[state, action] += 0.3 * (reward + (not ended) * q[after].max() - q[state, action])

            """;
        scratch.Write("vector.py", Learner + """
            envs = gym.vector.SyncVectorEnv([lambda: env])
            states, _ = envs.reset()
            while True:
                state, action = states[0], act(states[0])
                states, rewards, ended, cut, infos = envs.step(np.array([action]))
                learn(state, action, rewards[0], infos["final_observation"][0] if cut[0] else states[0], ended[0])
                assert not cut[0] or infos["final_info"][0]["episode"]["l"] == 7
            """);
        scratch.Write("single.py", Learner + """
            state, _ = env.reset()
            while True:
                action = act(state)
                after, reward, ended, cut, _ = env.step(action)
                learn(state, action, reward, after, ended)
                state = env.reset()[0] if ended or cut else after
            """);
        var played = scratch.Play("""
            runs: 2
            episodes: 300
            environments: [{use: gridworld, with: {stepLimit: 7}}]
            agents: [vector.py, single.py]
            """).Expect(0);
        Assert.That(played.Regret("vector"), Is.Positive.And.EqualTo(played.Regret("single")));
        Assert.That(played.Error, Does.Contain("vector reads final_observation").And.Not.Contain("single reads"));
    }

    [Test]
    public void A_script_that_bins_the_range_of_the_environment_that_it_names_plays_with_a_note()
    {
        using var scratch = new Scratch();
        scratch.Write("bins.py", """
            import gymnasium as gym, numpy as np
            env = gym.make("MountainCar-v0")
            cell = lambda x: np.clip((x - np.array([-1.2, -0.07])) / np.array([0.18, 0.014]), 0, 9).astype(int)
            while True:
                cell(env.reset()[0])
                ended = cut = False
                while not (ended or cut):
                    x, reward, ended, cut, _ = env.step(env.action_space.sample())
                    cell(x)
            """);
        var played = scratch.Play("{runs: 10, episodes: 50, environments: [gridworld], agents: [bins.py, random]}");
        var random = played.Expect(0).Regret("random");
        Assert.That(played.Regret("bins"), Is.InRange(0.8 * random, 1.25 * random));
        Assert.That(played.Error, Does.Match("bins sees features that lie outside .* there from -1.2 to 0.6"));
    }
}
