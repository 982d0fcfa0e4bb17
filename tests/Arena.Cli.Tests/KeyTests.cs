using static Arena.Cli.Tests.Compiler;

namespace Arena.Cli.Tests;

/// <summary>A run is played again when something that decides it has changed, and only then.</summary>
public sealed class KeyTests
{
    /// <summary>Takes the action that the file action.txt beside its DLL gives.</summary>
    private const string Configured = """
        [Arena.Agent("mine", "")]
        public class Mine : Arena.ITabularAgent
        {
            static string Folder => Path.GetDirectoryName(typeof(Mine).Assembly.Location);
            readonly int action = int.Parse(File.ReadAllText(Path.Combine(Folder, "action.txt")));
            public int Act(int state) => action;
            public void Observe(int state, int action, Arena.Step<int> step) { AFTER }
        }
        """;

    private const string Yaml = "{runs: 2, episodes: 20, environments: [ssp]}";

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [TestCase("Mine/", TestName = "A_file_in_a_plugins_own_folder_is_in_its_key")]
    [TestCase("", TestName = "A_file_that_a_lone_DLL_names_is_in_its_key")]
    public void Side_files(string folder)
    {
        var dll = scratch.Compile($"{folder}Mine.dll", Configured.Replace("AFTER", ""), Contracts);
        Command Play(string action)
        {
            scratch.Write($"{folder}action.txt", action);
            return scratch.Play(Yaml, "--agent", dll).Expect(0);
        }

        var first = Play("0");
        var second = Play("1");
        Assert.That(second.Error, Does.Contain("Playing mine on ssp again: action.txt changed."));
        Assert.That(second.Numbers(), Is.Not.EqualTo(first.Numbers()));

        scratch.Write($"{folder}Mine.pdb", "by-product");
        scratch.Write($"{folder}debug.log", "by-product");
        scratch.Write("notes.txt", "nothing to do with it");
        Assert.That(Play("0").Error, Does.Contain("0 runs to play"));
    }

    [Test]
    public void Runs_during_which_a_side_file_changed_serve_no_later_command()
    {
        const string Rewrite = """File.WriteAllText(Path.Combine(Folder, "action.txt"), "1");""";
        var dll = scratch.Compile("Mine/Mine.dll", Configured.Replace("AFTER", Rewrite), Contracts);
        Command Play()
        {
            scratch.Write("Mine/action.txt", "0");
            return scratch.Play(Yaml, "--agent", dll, "--workers", "1").Expect(0);
        }

        Assert.That(Play().Error, Does.Contain("action.txt changed while mine played"));
        Assert.That(Play().Error, Does.Contain("2 runs to play."));
    }

    [Test]
    public void A_rebuilt_DLL_is_named_and_a_moved_one_plays_nothing_again()
    {
        scratch.Write("a/action.txt", "0");
        scratch.Play(
            Yaml, "--agent", scratch.Compile("a/Mine.dll", Configured.Replace("AFTER", ""), Contracts)).Expect(0);
        var rebuilt = scratch.Compile("a/Mine.dll", Configured.Replace("AFTER", "action++;"), Contracts);
        Assert.That(scratch.Play(Yaml, "--agent", rebuilt).Expect(0).Error, Does.Contain("again: Mine.dll changed."));
        Directory.Move(scratch.PathOf("a"), scratch.PathOf("b"));
        Assert.That(scratch.Play(Yaml, "--agent", "b/Mine.dll").Expect(0).Error, Does.Contain("0 runs to play"));
    }

    [Test]
    public void Another_linear_solver_replays_only_the_runs_that_called_one()
    {
        const string Both = """
            runs: 2
            episodes: 10
            environments: [positive]
            agents: [adaptive, {use: adaptive, name: lp, with: {solver: lp, epsilon: 0.5}}]
            """;
        var first = scratch.Play(Both).Expect(0);
        var solver = scratch.Compile("plugins/Unwilling.dll", """
            using Arena;
            [LinearSolver("unwilling", "")]
            public class Unwilling : ILinearSolver
            {
                public LinearResult Maximize(
                    ReadOnlySpan<double> c, SparseMatrix a, ReadOnlySpan<double> b, Span<double> x) =>
                    LinearResult.Failed;
            }
            """, Contracts);
        var second = scratch.Play(Both).Expect(0);
        Assert.That(
            second.Error,
            Does.Contain("Playing lp on positive again: the linear solver changed.").And.Contain("2 already stored"));
        Assert.That(second.Numbers(), Is.EqualTo(scratch.Play(Both, "--out", "fresh").Numbers()));
        Assert.That(second.Numbers(), Is.Not.EqualTo(first.Numbers()));
        Assert.That(scratch.Arena("report", "results/t", "--at", "1", "--json").Numbers(), Is.EqualTo(first.Numbers()));

        File.Delete(solver);
        var third = scratch.Play(Both).Expect(0);
        Assert.That((third.Error.Contains("0 runs to play"), third.Numbers()), Is.EqualTo((true, first.Numbers())));
    }

    [Test]
    public void A_plugin_that_lacks_a_library_does_not_get_another_major_version_from_the_host()
    {
        var library = scratch.Compile(
            "other/YamlDotNet.dll",
            "[assembly: System.Reflection.AssemblyVersion(\"11.0\")] public static class L { public static int N; }");
        var dll = scratch.Compile("Mine.dll", Configured.Replace("AFTER", "L.N++;"), Contracts, library);
        Assert.That(
            scratch.Play(Yaml, "--agent", dll).Expect(2).Error,
            Does.Match("needs YamlDotNet 11.0.0.0, which is not beside it; the host's own is \\d+"));
    }
}
