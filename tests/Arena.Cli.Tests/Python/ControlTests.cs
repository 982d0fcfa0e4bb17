namespace Arena.Cli.Tests;

/// <summary>Runs the scripts in tests/control, which hold Arena against NumPy, SciPy and Octave.</summary>
public sealed class ControlTests
{
    [TestCase("arrays.py")]
    [TestCase("own_loop.py")]
    [TestCase("plants.py")]
    [Slow]
    public void A_script_finds_the_numbers_that_it_expects(string script)
    {
        Needs.Python("scipy", "pandas", "cloudpickle");
        using var scratch = new Scratch();
        File.Copy(Repository.PathOf("tests", "control", "example.py"), scratch.PathOf("example.py"));
        scratch.RunPython(File.ReadAllText(Repository.PathOf("tests", "control", script))).Expect(0);
    }

    [Test]
    public void What_Octave_saves_is_read()
    {
        using var scratch = new Scratch();
        const string Script = """
            A = sparse([1.1 0.2; 0.3 0.5]); B = [-0.8; 0.1]; E = logical([1 0; 0 0]); blocks = int32([1 0]);
            s = [1; 1]; r = 0.5; x0 = [1 1]; note = 'text'; f = {1, 'a'};
            save -v6 six.mat; save -v7 seven.mat; save text.mat;
            E = double(E); blocks = double(blocks); save -v4 four.mat A B E blocks s r x0;
            plant = struct('A', full(A), 'B', B, 'E', E, 'blocks', blocks, 's', s, 'r', r, 'x0', x0);
            save -v7 struct.mat plant; file = fopen('plant.json', 'w'); fputs(file, jsonencode(plant)); fclose(file);
            """;
        Command.Run(Needs.Program("octave-cli"), ["--eval", Script], scratch.Root).Expect(0);
        foreach (var file in new[] { "four.mat", "six.mat", "seven.mat", "struct.mat", "plant.json" })
        {
            var solved = scratch.Arena("solve", file, "--json").Expect(0);
            Assert.That(solved.Json.Number("startValue"), Is.EqualTo(215.0 / 27).Within(1e-9), file);
        }

        Assert.That(scratch.Arena("solve", "text.mat").Expect(2).Error, Does.Contain("save it with the option -v7"));
    }

    [Test]
    public void A_conversion_keeps_the_names_both_ways()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "m.csv", "state,action,next_state,probability,cost\nhöme,walk,höme,1,1\nhöme,\"b,us\",goal,1,3\n");
        scratch.Arena("convert", "m.csv", "m.json").Expect(0);
        scratch.Arena("convert", "m.json", "back.csv").Expect(0);
        foreach (var file in new[] { "m.json", "back.csv" })
        {
            var state = scratch.Arena("solve", file, "--json").Expect(0).Json.GetProperty("states")[0];
            Assert.That(
                ($"{state.GetProperty("state")}", $"{state.GetProperty("action")}"), Is.EqualTo(("höme", "b,us")));
        }
    }

    [Test]
    [Slow]
    public void Stable_Baselines3_plays_a_positive_system()
    {
        Needs.Gymnasium("stable_baselines3");
        using var scratch = new Scratch();
        scratch.Write("ppo.py", """
            import arena, stable_baselines3
            stable_baselines3.PPO("MlpPolicy", arena.make(kinds=["positive"]), n_steps=64).learn(10**6)
            """);
        var played = scratch.Play("{runs: 1, environments: [{use: positive, steps: 200}], agents: [ppo.py]}").Expect(0);
        Assert.That(played.Pairing("ppo").Number("steps"), Is.EqualTo(200));
    }
}
