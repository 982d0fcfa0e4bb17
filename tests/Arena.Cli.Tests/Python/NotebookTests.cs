namespace Arena.Cli.Tests;

public sealed class NotebookTests
{
    [Test]
    public void An_environment_alone_gives_the_numbers_of_the_same_run_in_a_tournament()
    {
        Needs.Python("pandas");
        using var scratch = new Scratch();
        scratch.Write("first.py", TwoActions.Learner("0"));
        scratch.RunPython("""
            import arena
            from first import Learner
            tournament = {"episodes": 30, "environments": ["ssp"], "agents": [{"use": "first.py", "name": "=NA"}]}
            results = arena.run(tournament, runs=3, seed=7)
            env = arena.environment("ssp", seed=7, run=2, episodes=30)
            env.play(Learner(env.problem))
            row = results.runs().iloc[2]
            assert (row.agent, row.regret, row.cost, row.realized) == ("=NA", env.regret, env.cost, env.realized), row
            assert row.cost > 30 and len(results.curves()) == 90 and list(results.pairings()["rank"]) == [1]
            """).Expect(0);
    }

    [TestCase("gridworld", "rows=3", "0")]
    [TestCase("positive", "", "[9.0] * 4")]
    public void A_deep_copy_goes_on_by_itself_and_a_seed_repeats_an_episode(string name, string options, string action)
    {
        using var scratch = new Scratch();
        scratch.RunPython($"""
            import arena, copy
            def walk(env):
                return [str(env.step({action})[:2]) for _ in range(2)], env.regret
            env = arena.environment("{name}", {options})
            for seed in range(30):
                env.reset(seed=seed)
                env.step({action})
                twin = copy.deepcopy(env)
                walked = walk(env)
                assert walk(twin) == walked and env.regret > 0
                env.reset(seed=seed)
                env.step({action})
                assert walk(env)[0] == walked[0]
            """).Expect(0);
    }

    [Test]
    public void A_mistake_is_an_error_that_names_it_and_the_environment_goes_on()
    {
        using var scratch = new Scratch();
        var output = scratch.RunPython("""
            import arena
            env = arena.environment("gridworld", step_limit=5)
            env.reset()
            for mistake in lambda: env.step(4), lambda: env.step("up"), lambda: arena.environment("chain", lenght=3):
                try:
                    mistake()
                except arena.ArenaError as error:
                    print(error)
            print(env.step(0)[1], env.problem.step_limit)
            """).Expect(0).Output;
        Assert.That(output, Does.Match("illegal action 4.*\n.*'up'.*\n.*Did you mean \"length\".*\n-1.0 5"));
    }
}
