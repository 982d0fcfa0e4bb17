using Arena.Reporting;
using Arena.Results;

namespace Arena.Cli.Tests;

public sealed class HistoryTests
{
    private const string Yaml = "{runs: 3, episodes: 20, environments: [ssp], agents: [q-learning, random]}";

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void An_edit_adds_a_tournament_and_the_earlier_one_still_reports_and_exports()
    {
        var first = Play(Yaml);
        var export = Export();
        Play(Yaml);
        var second = Play(Yaml.Replace("q-learning", "{use: q-learning, with: {epsilon: 0.5}}"));
        const string Change = "the option epsilon of q-learning changed from 0.05 to 0.5";
        Assert.That(second.Error, Does.Contain($"Playing q-learning on ssp again: {Change}.").And.Contain("3 already"));
        Assert.That(scratch.Arena("history", "out").Expect(0).Output, Does.Match($"\n  2 .* 6 of 6 .*{Change}"));
        Assert.That(History().GetArrayLength(), Is.EqualTo(2), "repeating a command adds nothing");

        var page = File.ReadAllText(scratch.PathOf("out", "report.html"));
        Assert.That(scratch.Arena("report", "out", "--at", "1", "--json").Expect(0).Output, Is.EqualTo(first.Output));
        Assert.That(File.ReadAllText(scratch.PathOf("out", "report.html")), Is.EqualTo(page));
        Assert.That(scratch.PathOf("out", "history", "1", "report.html"), Does.Exist);
        Assert.That(Export("--at", "1"), Is.EqualTo(export).And.Not.EqualTo(Export()));
        Assert.That(
            TournamentResults.Read(scratch.PathOf("out"), at: 1).Single(row => row.Agent == "q-learning").Regret?.Mean,
            Is.EqualTo(first.Pairing("q-learning").Number("regret", "mean")));
        Assert.That(Play(Yaml).Error, Does.Contain("0 runs to play"), "undoing the edit finds the first runs again");
    }

    [Test]
    public void A_number_outside_the_history_is_bad_input([Values("0", "2")] string number)
    {
        Play(Yaml);
        Assert.That(scratch.Arena("report", "out", "--at", number).Expect(2).Error, Does.Contain("which has held 1"));
    }

    [Test]
    public void Fresh_plays_every_run_again_and_later_commands_go_on_from_those()
    {
        // This agent draws from a source of its own, so each playing shows in its numbers.
        var yaml = Yaml.Replace("random", "unseeded");
        var first = Play(yaml).Numbers();
        var fresh = Play(yaml, "--fresh");
        Assert.That(fresh.Error, Does.Contain("6 runs to play."));
        Assert.That(Play(yaml).Numbers(), Is.EqualTo(fresh.Numbers()).And.Not.EqualTo(first));
        Assert.That(scratch.Arena("report", "out", "--at", "1", "--json").Numbers(), Is.EqualTo(first));

        foreach (var shard in (string[])["0/2", "1/2", "1/2"])
        {
            Assert.That(Play(yaml, "--fresh", "--shard", shard).Error, Does.Not.Contain("already stored"));
        }

        var merged = scratch.Arena("merge", "out", "--json").Expect(0).Numbers();
        Assert.That(Play(yaml).Numbers(), Is.EqualTo(merged).And.Not.EqualTo(fresh.Numbers()));
    }

    [Test]
    public void An_earlier_store_is_read_unchanged_and_migrated_whole_by_the_next_tournament(
        [Values("1.0", "1.1")] string release)
    {
        var path = CopyStoreOf(release);
        var export = Export();
        var report = scratch.Arena("report", "out", "--json").Expect(0).Output;
        Assert.That(History().GetArrayLength(), Is.EqualTo(1));
        Assert.That(File.ReadAllBytes(path), Is.EqualTo(File.ReadAllBytes(StoreOf(release))));

        Play(Yaml);
        Assert.That(History().GetArrayLength(), Is.EqualTo(2));
        Assert.That(Export("--at", "1"), Is.EqualTo(export));
        Assert.That(scratch.Arena("report", "out", "--at", "1", "--json").Expect(0).Output, Is.EqualTo(report));
    }

    [Test]
    public void A_kill_at_any_statement_of_the_migration_loses_nothing()
    {
        var path = CopyStoreOf("1.0");
        var export = Export();
        var statements = EarlierFormats.Migration(1).Split(';', StringSplitOptions.RemoveEmptyEntries);
        for (var count = 2; count < statements.Length; count += 3)
        {
            // Copies of the file and its journal, taken with the changes flushed, are what a kill would leave.
            var killed = Directory.CreateDirectory(scratch.PathOf($"killed-{count}")).FullName;
            using (var connection = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={path};Pooling=false"))
            {
                connection.Open();
                using var command = connection.CreateCommand();
                command.CommandText =
                    "PRAGMA cache_size = 1; PRAGMA cache_spill = 1;" + string.Join(';', statements[..count]);
                command.ExecuteNonQuery();
                File.Copy(path, Path.Combine(killed, "results.db"));
                File.Copy($"{path}-journal", Path.Combine(killed, "results.db-journal"));
            }

            var isHalfWritten =
                !File.ReadAllBytes(Path.Combine(killed, "results.db")).SequenceEqual(File.ReadAllBytes(path));
            Assert.That(isHalfWritten || count == 2, "the kill should find changes in the file");
            scratch.Play(Yaml, "--out", killed).Expect(0);
            scratch.Arena("export", killed, "after.csv", "--at", "1").Expect(0);
            Assert.That(File.ReadAllText(scratch.PathOf("after.csv")), Is.EqualTo(export), $"after {count} statements");
        }
    }

    [Test]
    public void A_read_only_folder_of_format_1_still_opens()
    {
        Needs.That(OperatingSystem.IsLinux(), "Needs Linux, to make a folder read-only for any user.");
        CopyStoreOf("1.0");
        Command.Run("chmod", ["-R", "a-w", "out"], scratch.Root).Expect(0);

        // Root may write anywhere, unless it gives that power up.
        Command Arena(params string[] arguments) => Environment.IsPrivilegedProcess
            ? Command.Run(
                Needs.Program("setpriv"),
                ["--bounding-set=-dac_override", "--inh-caps=-dac_override", "dotnet", Command.ArenaDll, .. arguments],
                scratch.Root)
            : scratch.Arena(arguments);
        var report = Arena("report", "out", "--json").Expect(0);
        Assert.That(report.Json.GetProperty("name").GetString(), Is.EqualTo("frozen"));
        Assert.That(report.Error, Does.Contain("--out writes it elsewhere"));
        Arena("report", "out", "--out", "page").Expect(0);
        Arena("export", "out", "runs.csv").Expect(0);
        Assert.That(Arena("history", "out").Expect(0).Output, Does.Contain("frozen"));
        Assert.That(scratch.PathOf("page", "report.html"), Does.Exist);
        Assert.That(Directory.GetFileSystemEntries(scratch.PathOf("out")), Has.Length.EqualTo(1));
        Command.Run("chmod", ["-R", "u+w", "out"], scratch.Root).Expect(0);
    }

    private Command Play(string yaml, params string[] flags) =>
        scratch.Play(yaml, ["--out", "out", .. flags]).Expect(0);

    private System.Text.Json.JsonElement History() =>
        scratch.Arena("history", "out", "--json").Expect(0).Json.GetProperty("tournaments");

    private string Export(params string[] flags)
    {
        scratch.Arena(["export", "out", "runs.csv", .. flags]).Expect(0);
        return File.ReadAllText(scratch.PathOf("runs.csv"));
    }

    private static string StoreOf(string release) => Repository.PathOf("tests", "compatibility", release, "results.db");

    private string CopyStoreOf(string release)
    {
        var path = scratch.Write("out/results.db", "");
        File.WriteAllBytes(path, File.ReadAllBytes(StoreOf(release)));
        return path;
    }
}
