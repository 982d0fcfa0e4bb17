namespace Arena.Cli.Tests;

/// <summary>
/// A learner that takes action 1 has the regret 10, and it does so only if it has seen the right vector.
/// </summary>
public sealed class ObservationTests
{
    private const string Features = "state,x,y\ns,0,2.5\n";

    [Test]
    public void A_script_sees_what_its_entry_says_and_vectors_if_it_names_an_environment_of_vectors()
    {
        using var two = new TwoActions();
        two.Write("two.features.csv", Features);
        two.Write("pole.py", Script("CartPole-v1", "list(seen) == [0, 2.5] and env.observation_space.shape == (2,)"));
        two.Write("lake.py", Script("FrozenLake-v1", "seen == 0"));
        two.Write("hot.py", Script("FrozenLake-v1", "list(seen) == [1, 0]"));
        var played = two.Play("pole.py, lake.py, {use: hot.py, with: {observation: one-hot}}").Expect(0);
        string[] names = ["pole", "lake", "hot"];
        Assert.That(names.Select(name => played.Regret(name)), Is.All.EqualTo(10));
    }

    [Test]
    public void An_agent_asks_its_problem_for_the_features_of_pairs()
    {
        using var two = new TwoActions();
        two.Write("two.features.csv", "state,action,x,y\ns,cheap,0,1\ns,dear,3,0\n");
        const string Action = "int(self.problem.pair_features(state, 1) == [3, 0])";
        two.Write("asks.py", TwoActions.Learner(Action) + "    uses_features = True\n");
        Assert.That(two.Play("asks.py").Expect(0).Regret("asks"), Is.EqualTo(10));
    }

    [Test]
    public void The_protocol_sends_features_to_a_learner_that_asks()
    {
        using var two = new TwoActions();
        two.Write("two.features.csv", Features);
        two.Write("bare.py", """
            import json, sys
            print(json.dumps({"protocol": 1, "kinds": ["tabular"], "usesFeatures": True}), flush=True)
            for message in map(json.loads, sys.stdin):
                if message["type"] == "run":
                    assert message["featureRanges"] == [["x", 0, 0], ["y", 2.5, 2.5]]
                elif message["type"] == "reset":
                    print(json.dumps({"action": int(message["features"] == [[1, 2.5]])}), flush=True)
                elif message["type"] == "end":
                    print("{}", flush=True)
            """);
        Assert.That(two.Play("{use: bare.py, with: {bare: true}}").Expect(0).Regret("bare"), Is.EqualTo(10));
    }

    [Test]
    public void A_python_environment_gives_its_own_features()
    {
        using var two = new TwoActions();
        two.Write("hall.py", """
            import arena
            class Hall:
                observation_space, action_space = arena.Space(1), arena.Space(2)
                feature_names = ["x", "y"]
                P = {0: {0: [(1.0, 0, -1, True)], 1: [(1.0, 0, -2, True)]}}
                def state_features(self, state):
                    return [state, 2.5]
                def reset(self, seed=None):
                    return 0, {}
                def step(self, action):
                    return 0, -1 - action, True, False, {}
            """);
        two.Write("pole.py", Script("CartPole-v1", "list(seen) == [0, 2.5]"));
        var played = two.Scratch.Play("{runs: 2, episodes: 10, environments: [hall.py], agents: [pole.py]}");
        Assert.That(played.Expect(0).Regret("pole"), Is.EqualTo(10));
    }

    private static string Script(string id, string isRight) => $"""
        import gymnasium
        env = gymnasium.make("{id}")
        while True:
            seen, _ = env.reset()
            env.step(int({isRight}))
        """;
}
