namespace Arena.Cli.Tests;

[Slow]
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

    [Test]
    public void Classes_and_closures_play_as_files_do_and_each_result_keeps_its_own_tournament()
    {
        Needs.Python("pandas", "cloudpickle");
        using var scratch = new Scratch();
        scratch.RunPython("""
            import arena, numpy, os, pathlib
            def learner(action):
                class Fixed(arena.Agent):
                    runs = []
                    def __init__(self, problem, shift=0):
                        assert not self.runs and not hasattr(Fixed, "seen")
                        self.runs.append(problem)
                        Fixed.seen, self.shift = True, shift
                    def act(self, state):
                        return (action + self.shift) % 2
                return Fixed
            class Toll:
                observation_space, action_space = arena.Space(1), arena.Space(2)
                def __init__(self, price):
                    self.price = price
                def reset(self, seed=None):
                    return 0, {}
                def step(self, action):
                    return 0, -self.price * action, True, False, {}
            def play(agent):
                environment = {"use": lambda price=1: Toll(price), "with": {"price": numpy.float32(2)}}
                tournament = {"name": "lr²", "environments": [environment], "agents": [agent]}
                return arena.run(tournament, runs=numpy.int64(3), episodes=5, workers=1)

            first, second, again = play(learner(1)), play(learner(0)), play(learner(0))
            assert (first.at, second.at, again.at) == (1, 2, 2)
            assert (list(first.runs().cost), list(second.runs().cost)) == ([10] * 3, [0] * 3)
            assert arena.Results(pathlib.Path(first.folder), at=1).summary == first.summary
            grid = play({"use": learner(0), "grid": {"shift": range(2)}}).pairings()
            assert list(zip(grid["shift"], grid.cost_mean)) == [(0, 0), (1, 10)]
            tuned = arena.tune({"environments": [{"use": Toll, "with": {"price": 1}}], "agents": ["random"]},
                               learner(1), ranges={"shift": (0, 1)}, runs=2, episodes=2)
            assert tuned.options == {"shift": 1} and os.listdir() == ["results"]
            """).Expect(0);
    }

    [Test]
    public void Threads_may_open_their_first_environments_at_once()
    {
        using var scratch = new Scratch();
        var printed = scratch.RunPython("""
            import arena, concurrent.futures
            with concurrent.futures.ThreadPoolExecutor(2) as pool:
                print(list(pool.map(lambda run: arena.environment("gridworld", run=run).reset()[0], range(2))))
            """);
        Assert.That(printed.Expect(0).Output, Does.StartWith("[0, 0]"));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "The interrupt is a signal.")]
    public void The_example_runs_in_a_real_kernel_which_outlasts_an_interrupt()
    {
        Needs.Python("pandas", "cloudpickle", "ipykernel", "nbclient");
        using var scratch = new Scratch();
        var script = Repository.PathOf("tests", "python", "run_example.py");
        scratch.RunPython($"import runpy; runpy.run_path(r'{script}', run_name='__main__')").Expect(0);
    }
}
