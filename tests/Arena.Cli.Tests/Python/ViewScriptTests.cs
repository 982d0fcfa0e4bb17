namespace Arena.Cli.Tests;

/// <summary>Learners in Python under views, on a model where cost per step and cost per episode disagree.</summary>
public sealed class ViewScriptTests
{
    /// <summary>The bus is optimal at 4. Walking costs 6 in all, but only 2 a step.</summary>
    private const string Bus = """
        state,action,next_state,probability,cost
        home,walk,park,1,2
        home,bus,goal,1,4
        park,walk,bridge,1,2
        bridge,walk,goal,1,2
        """;

    /// <summary>Tries each of home's actions a hundred times, and then keeps the one of more reward a step.</summary>
    private const string AverageReward = """
        import arena
        env = arena.make(unit_rewards=UNIT)
        rewards, steps, tries, chosen = [0, 0], [0, 0], 0, 0
        def act(state):
            global tries, chosen
            if state == 0:
                tries += 1
                chosen = tries % 2 if tries <= 200 else int(rewards[1] / steps[1] > rewards[0] / steps[0])
                arena.record("tries", tries)
            return chosen
        def learn(state, action, reward, after):
            rewards[chosen] += reward
            steps[chosen] += 1
        env.play_continuing(act, learn)
        """;

    [TestCase("False", "view: continuing, horizon: 40", false)]
    [TestCase("False", "", true)]
    [TestCase("True", "view: continuing, horizon: 40", false)]
    public void A_learner_of_average_reward_levels_off(string unit, string keys, bool warns)
    {
        using var scratch = new Scratch();
        var played = Play(scratch, AverageReward.Replace("UNIT", unit), keys, episodes: 1000).Expect(0);

        // Its tries cost 200. Walking for ever would cost 1,800.
        Assert.That(played.Regret("learner"), Is.InRange(200, 400));
        Assert.That(played.Pairing("learner").Number("stillPaying"), Is.Zero);
        Assert.That(played.Pairing("learner").GetProperty("view").GetString(), Is.EqualTo("continuing"));
        Assert.That(played.Error.Contains("changes the optimal policy"), Is.EqualTo(warns));
    }

    [Test]
    public void A_script_with_a_horizon_gets_H_unit_rewards_and_the_goal_as_a_state()
    {
        using var scratch = new Scratch();
        var played = Play(scratch, """
            import arena
            env = arena.make()
            assert (env.observation_space.n, env.action_space.n, env.reward_range) == (4, 2, (0, 1))
            arena.recommend(policy=lambda state: int(state != 0))
            for episode in range(env.episodes):
                env.reset()
                steps = [env.step(int(h > 0))[:4] for h in range(env.horizon)]
                assert steps[:4] == [(1, .5, False, False), (2, .5, False, False), (3, .5, False, False),
                                     (3, 1, False, False)] and steps[-1] == (3, 1, False, True)
            """, "view: horizon, horizon: 6", episodes: 10, "--measure", "gap").Expect(0);
        Assert.That(played.Regret("learner"), Is.EqualTo(20));
        Assert.That(played.Pairing("learner").Number("measures", "gap", "mean"), Is.EqualTo(2));
        Assert.That(played.Error, Does.Not.Contain("after its last episode"));
    }

    [Test]
    public void A_learner_with_a_horizon_is_told_the_number_of_each_step()
    {
        using var scratch = new Scratch();
        var played = Play(scratch, """
            import arena
            env = arena.make()
            def learn(state, action, reward, after, goes_on, h):
                assert (state, goes_on) == (min(h, 3), h < env.horizon - 1)
            env.play_episodes(lambda state, h: 0, learn)
            """, "view: horizon", episodes: 10).Expect(0);
        Assert.That(played.Regret("learner"), Is.EqualTo(20));
    }

    [Test]
    public void A_learner_that_owns_an_endless_loop_is_stopped_when_the_run_is_over()
    {
        using var scratch = new Scratch();
        var played = Play(scratch, """
            import arena
            mdp = arena.make().simulator(name="bus")
            assert (mdp.name, mdp.get_state_actions()) == ("bus", [[0, 1]] * 4)
            while True:
                is_at_goal = mdp.state == 3
                mdp.execute(0)
                assert mdp.reward == (1 if is_at_goal else 0.5)
            """, "view: continuing", episodes: 10).Expect(0);
        Assert.That(played.Regret("learner"), Is.EqualTo(20));
    }

    [Test]
    public void Unit_rewards_draw_a_warning_where_they_change_the_optimum()
    {
        using var scratch = new Scratch();
        var script = TwoActions.Script("").Replace("make()", "make(unit_rewards=True)");
        var played = Play(scratch, script, keys: "", episodes: 5).Expect(0);
        Assert.That(played.Error, Does.Contain("Summing unitRewards over an episode changes the optimal policy"));
        Assert.That(played.Regret("learner"), Is.Zero);
    }

    private static Command Play(Scratch scratch, string script, string keys, int episodes, params string[] flags)
    {
        Needs.Python();
        scratch.Write("m.csv", Bus);
        scratch.Write("learner.py", script);
        return scratch.Play($$"""
            runs: 2
            episodes: {{episodes}}
            environments: [{use: ssp, with: {model: m.csv} }]
            agents: [{use: learner.py, {{keys}} }]
            """, flags);
    }
}
