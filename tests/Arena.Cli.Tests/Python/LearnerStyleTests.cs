namespace Arena.Cli.Tests;

public sealed class LearnerStyleTests
{
    private const string Class = """
        import arena
        class Idle(arena.Agent):
            kinds = ("tabular", "positive")
            def act(self, state):
                print("thinking")
                return 0 if self.problem.actions else [0.0] * len(self.problem.r)
        """;

    private const string Script = """
        import arena
        env = arena.make(kinds=("tabular", "positive"), first=0)
        env.reset(seed=3)
        while True:
            state, info = env.reset()
            done = False
            while not done:
                action = (info["action_mask"].index(1) + env.options["first"] if info
                          else [0] * env.action_space.shape[0])
                state, reward, terminated, truncated, info = env.step(action)
                assert reward < 0
                done = terminated or truncated
        """;

    [SetUp]
    public void NeedPython() => Needs.Python();

    [TestCase("ssp", "{use: faulty, name: idle}")]
    [TestCase("positive", "{use: constant, name: idle, with: {value: 0}}")]
    public void Both_styles_give_the_numbers_of_the_same_policy_in_CSharp(string environment, string twin)
    {
        using var scratch = new Scratch();
        scratch.Write("class.py", Class);
        scratch.Write("script.py", Script);
        var run = scratch
            .Play(
                $"{{runs: 3, episodes: 30, environments: [{environment}], agents: [{twin}, class.py]}}",
                "--agent",
                "script.py"
            )
            .Expect(0);
        double[] realized =
        [
            run.Pairing("class").Number("realized", "mean"),
            run.Pairing("script").Number("realized", "mean"),
        ];
        Assert.That(realized, Is.All.EqualTo(run.Pairing("idle").Number("realized", "mean")));
    }

    [TestCase("1 / 0", "ZeroDivisionError(.|\n)*bad.py\", line 4")]
    [TestCase("import os; os._exit(3)", "exited with code 3")]
    [TestCase("return None", @"episode 0.*illegal action None \(a NoneType\)")]
    [TestCase("return 1.0", @"illegal action 1.0 \(a float\): it must be a whole number")]
    [TestCase("return 2", "illegal action 2 in state 0, whose actions are 0 to 1")]
    public void A_fault_reaches_the_user(string statement, string cause)
    {
        Assert.That(
            Fails($"import arena\nclass Bad(arena.Agent):\n    def act(self, state):\n        {statement}", "{}", 1),
            Does.Match(cause)
        );
    }

    [Test]
    public void A_mistyped_option_is_refused_before_any_run() =>
        Assert.That(Fails(Script, "{frist: 1}", 2), Does.Contain("line 1").And.Contain("It takes: first"));

    [Test]
    public void A_syntax_error_names_only_the_users_file() =>
        Assert.That(Fails("def f(:", "{}", 2), Does.Match(@"SyntaxError.*\n +File "".*bad.py"", line 1"));

    [Test]
    public void Options_are_read_as_YAML_writes_them_and_pass_through_kwargs()
    {
        using var two = new TwoActions();
        two.Write("learner.py", """
            import arena
            class Base(arena.Agent):
                def __init__(self, problem, half=0.0, flag=True, most=1.0, table=None, word="a"):
                    assert (half, flag, most, word) == (0.5, False, float("inf"), "1"), (half, flag, most, word)
                    assert table == {"a": 1, "b": [-0.5, "x, y", "z z"]}, table
            class Learner(Base):
                def __init__(self, problem, **kwargs):
                    super().__init__(problem, **kwargs)
                def act(self, state):
                    return 1
            """);
        var played = two.Play(
            "{use: learner.py, with: {half: .5, flag: False, most: .inf, word: 1, "
            + "table: {a: 1, b: [-.5, 'x, y', z z]}}}");
        Assert.That(played.Expect(0).Regret("learner"), Is.EqualTo(10));
    }

    [Test]
    public void Rounding_in_single_precision_is_clipped_but_an_agents_excess_is_not()
    {
        Needs.Python("numpy");
        using var scratch = new Scratch();
        const string Full = """
            import arena, numpy
            class Full(arena.Agent):
                kinds = ("positive",)
                def act(self, x):
                    return FACTOR * numpy.array(self.problem.apply_gain([1, 1, 1], x), dtype=numpy.floatBITS)
            """;
        scratch.Write("double.py", Full.Replace("FACTOR", "1").Replace("BITS", "64"));
        scratch.Write("single.py", Full.Replace("FACTOR", "1").Replace("BITS", "32"));
        scratch.Write("over.py", Full.Replace("FACTOR", "1.001").Replace("BITS", "32"));
        var played =
            scratch.Play("{runs: 2, episodes: 20, environments: [positive], agents: [double.py, single.py, over.py]}");
        Assert.That(played.Expect(1).Regret("single"), Is.EqualTo(played.Regret("double")).Within(1e-3).Percent);
        Assert.That(played.Pairing("single").Number("adjusted"), Is.Zero);
        Assert.That(played.Error, Does.Match("over on positive.*infeasible"));
    }

    [Test]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    [Platform(Exclude = "Win", Reason = "The interpreter is a shell script.")]
    public void An_interpreter_beside_the_tournament_file_that_cannot_load_dotnet_plays_over_pipes()
    {
        using var scratch = new Scratch();
        var interpreter =
            scratch.Write("in/env/python", $"#!/bin/sh\n[ \"$3\" != worker ] && exec '{Needs.Python()}' \"$@\"\n");
        File.SetUnixFileMode(interpreter, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        scratch.Write("in/script.py", Script);
        var file = scratch.Write("in/t.yaml", """
            runs: 3
            episodes: 30
            environments: [ssp, positive]
            agents: [script.py, {use: script.py, name: piped, with: {interpreter: env/python}}]
            """);
        var played = scratch.Arena("run", file, "--json").Expect(0);
        Assert.That(played.Error, Does.Contain("interpreter of piped cannot load .NET"));
        foreach (var environment in new[] { "ssp", "positive" })
        {
            Assert.That(
                played.Pairing("piped", environment).Number("cost", "mean"),
                Is.EqualTo(played.Pairing("script", environment).Number("cost", "mean")));
        }
    }

    private static string Fails(string source, string options, int exitCode)
    {
        using var scratch = new Scratch();
        scratch.Write("bad.py", source);
        var tournament = $"{{runs: 1, environments: [ssp], agents: [{{use: bad.py, with: {options}}}]}}";
        return scratch.Play(tournament).Expect(exitCode).Error;
    }
}
