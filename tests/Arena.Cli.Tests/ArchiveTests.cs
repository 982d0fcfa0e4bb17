using System.IO.Compression;
using System.Text;
using Microsoft.Data.Sqlite;

namespace Arena.Cli.Tests;

/// <summary>Results that travel without their folder.</summary>
public sealed class ArchiveTests
{
    private const string Learner = """
        import os, arena, helper
        SECRET = os.environ.get("PATH")
        class Learner(arena.Agent):
            def __init__(self, problem, boldness=0.25):
                self.random = __import__("random").Random(problem.seed)
            def act(self, state):
                return int(self.random.random() < float(open(helper.FILE).read()))
        """;

    [Test]
    [Slow]
    public void Two_archives_are_compared_and_verified_after_their_folders_are_gone()
    {
        using var scratch = new Scratch();
        var (older, newer) = (Pack(scratch, "older", chance: 0.1), Pack(scratch, "newer", chance: 0.9));
        var compared = scratch.Arena("compare", "older.zip", "newer.zip", "--json", "--fail-if-worse").Expect(1);
        Assert.That((compared.Regret("mine@older"), compared.Regret("mine@newer")), Is.EqualTo((older, newer)));
        Assert.That(compared.Error, Does.Contain("mine has another version in newer than in older"));
        scratch.Arena("compare", "newer.zip", "older.zip", "--fail-if-worse").Expect(0);

        var verified = Verify(scratch, "newer.zip").Expect(0);
        Assert.That(verified.Error, Does.Contain("Verifying runs the code in newer.zip"));
        Assert.That(verified.Json.Number("replayed"), Is.EqualTo(60));

        ZipFile.ExtractToDirectory(scratch.PathOf("newer.zip"), scratch.PathOf("open"));
        var content = string.Concat(Directory.GetFiles(scratch.PathOf("open"), "*", SearchOption.AllDirectories)
            .Select(file => Encoding.Latin1.GetString(File.ReadAllBytes(file))));
        Assert.That(content, Does.Contain("\"boldness\": \"0.25\"").And.Not.Contain(Path.GetTempPath())
            .And.Not.Contain(Environment.GetEnvironmentVariable("PATH")).And.Not.Contain(Needs.Python()));

        Alter(scratch.PathOf("open"), "steps = steps + 1 WHERE run = 7");
        ZipFile.CreateFromDirectory(scratch.PathOf("open"), scratch.PathOf("altered.zip"));
        var caught = Verify(scratch, "altered.zip").Expect(1).Json;
        Assert.That(caught.GetProperty("altered")[0].GetString(), Is.EqualTo("results.db"));
        Assert.That(caught.GetProperty("differences")[0].GetProperty("what").GetString(),
            Is.EqualTo("steps is stored as 11, but the replay gives 10"));
        Assert.That(caught.GetProperty("changes").GetArrayLength(), Is.Zero);
        Assert.That(scratch.Arena("compare", "older.zip", "altered.zip").Expect(2).Error, Does.Contain("been altered"));
    }

    [Test]
    public void An_altered_regret_in_a_folder_is_named()
    {
        using var scratch = new Scratch();
        scratch.Play("{runs: 3, episodes: 20, environments: [ssp], agents: [random]}").Expect(0);
        Alter(scratch.PathOf("results", "t"), "regret = 1 WHERE run = 2");
        var caught = Verify(scratch, "results/t").Expect(1).Json.GetProperty("differences");
        Assert.That((caught.GetArrayLength(), caught[0].Number("run")), Is.EqualTo((1, 2)));
    }

    [Test]
    public void Code_that_has_changed_since_its_runs_is_not_packed()
    {
        using var two = new TwoActions();
        two.Write("mine.py", TwoActions.Learner("1"));
        two.Play("mine.py").Expect(0);
        two.Write("mine.py", TwoActions.Learner("0"));
        Assert.That(two.Scratch.Arena("pack", "results/t", "a.zip").Expect(2).Error, Does.Contain("mine.py changed"));
        two.Scratch.Arena("pack", "results/t", "a.zip", "--without-code").Expect(0);
        Assert.That(two.Scratch.Arena("report", "a.zip", "--json").Expect(0).Regret("mine"), Is.EqualTo(10));
    }

    [Test]
    [Slow]
    public void Python_has_all_of_it()
    {
        using var scratch = new Scratch();
        Needs.Python("pandas");
        scratch.RunPython("""
            import arena, os
            def play(agent):
                tournament = {"episodes": 50, "environments": ["gridworld"], "agents": [agent, "optimal"]}
                return arena.run(tournament, runs=100, until_settled=True, out=agent)
            arena.pack(play("random"), "random.zip")
            joined = arena.compare(play("q-learning"), "random.zip", baseline="random")
            assert len(joined.runs()) == 3 * 25 and joined.summary["differences"][0]["high"] < 0
            assert arena.verify("random.zip")[:2] == (True, 50)
            page = joined.report("paper", agents=["random"], labels={"random": "Dice"}, y_range=(0, None))
            assert "Dice" in open(page).read() and os.path.exists("paper/figures/table-gridworld.tex")
            """).Expect(0);
    }

    private static Command Verify(Scratch scratch, string source) =>
        Command.Run("dotnet", [Command.ArenaDll, "verify", source, "--json", "--workers", "1"], scratch.Root);

    private static void Alter(string folder, string change)
    {
        using var store = new SqliteConnection($"Data Source={Path.Combine(folder, "results.db")};Pooling=false");
        store.Open();
        using var command = new SqliteCommand($"UPDATE runs SET {change}", store);
        command.ExecuteNonQuery();
    }

    /// <summary>Plays a learner with a module and a data file in a folder of its own, and returns its regret.</summary>
    private static double Pack(Scratch scratch, string name, double chance)
    {
        using var two = new TwoActions();
        two.Write("code/mine.py", Learner);
        two.Write("code/helper.py", "FILE = 'chance.txt'");
        two.Write("chance.txt", FormattableString.Invariant($"{chance}"));
        var played = two.Play("random", "--runs", "30", "--agent", two.Scratch.PathOf("code", "mine.py")).Expect(0);
        two.Scratch.Arena("pack", "results/t", scratch.PathOf($"{name}.zip")).Expect(0);
        return played.Regret("mine");
    }
}
