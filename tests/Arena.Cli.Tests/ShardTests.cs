using Arena.Tools.Slurm;
using Arena.Tournaments;
using Arena.Tournaments.Shards;

namespace Arena.Cli.Tests;

public sealed class ShardTests
{
    /// <summary>The adaptive policy declines hidden costs, so one pairing is skipped.</summary>
    private const string Yaml = """
        runs: 10
        episodes: 30
        environments: [{use: ssp, with: {hiddenCosts: true}}, positive]
        agents: [q-learning, adaptive]
        """;

    [Test]
    public void Merged_shards_equal_a_local_run_and_missing_ones_are_named()
    {
        using var scratch = new Scratch();
        void Play(int shard) => scratch.Play(Yaml, "--out", "parts", "--shard", $"{shard}/3").Expect(0);
        Play(1);
        Play(3);

        // A shard killed at its very start leaves an empty file.
        scratch.Write("parts/shards/shard-2-of-3.db", "");
        Assert.That(scratch.Arena("merge", "parts").Expect(1).Error, Does.Contain("shard 2 of 3"));
        Play(2);
        Assert.That(
            scratch.Arena("merge", "parts", "--json").Expect(0).Numbers(), Is.EqualTo(scratch.Play(Yaml).Numbers()));
        Assert.That(scratch.Play(Yaml, "--out", "parts", "--shard", "1/3").Error, Does.Contain("already stored"));
    }

    [TestCase("--seed", "2", "2/3", "its seed is 2, not 1")]
    [TestCase("--episodes", "7", "2/3", "--episodes 7")]
    [TestCase("--seed", "1", "2/4", "one of 4 shards, not 3")]
    public void A_shard_of_another_tournament_is_refused(string flag, string value, string shard, string cause)
    {
        using var scratch = new Scratch();
        scratch.Play(Yaml, "--out", "parts", "--shard", "0/3").Expect(0);
        scratch.Play(Yaml, "--out", "parts", "--shard", shard, flag, value).Expect(0);
        Assert.That(scratch.Arena("merge", "parts").Expect(2).Error, Does.Contain("shard-2-of").And.Contain(cause));
        Assert.That(scratch.PathOf("parts", "results.db"), Does.Not.Exist);
    }

    [Test]
    public void Submitting_what_a_local_run_has_stored_shows_that_tournament_and_not_a_later_one()
    {
        using var scratch = new Scratch();
        string[] flags = ["paper", "--runs", "2", "--episodes", "5", "--out", "out", "--json"];
        var first = scratch.Arena(["run", .. flags]).Expect(0).Numbers();
        scratch.Arena(["run", .. flags, "--seed", "2"]).Expect(0);
        Assert.That(scratch.Arena(["submit", .. flags, "--shards", "2"]).Expect(0).Numbers(), Is.EqualTo(first));
    }

    [Test]
    public void A_wrong_shard_is_refused([Values("4/3", "1", "-1/2", "0/0", "a/b")] string text) =>
        Assert.That(() => Shard.Parse(text), Throws.TypeOf<InputException>().With.Message.Contains("i/N"));

    [Test]
    public void Shards_beyond_the_array_limit_go_into_further_arrays_with_an_offset()
    {
        var scripts = new JobScripts(["arena"], "t.yaml", new RunSettings { Out = "out" }, 2500, []);
        var arrays =
            scripts.Arrays([0, 1, 2, 7, 1000, 1001, 1002, 2499], 1001, []).Select(words => (words[^3], words[^1]));
        (string, string)[] expected = [("--array=0-2,7,1000", "0"), ("--array=0-1", "1001"), ("--array=497", "2002")];
        Assert.That(arrays, Is.EqualTo(expected));
    }

    [Test]
    public void Without_Slurm_a_dry_run_prints_the_scripts_and_a_submission_says_what_is_missing()
    {
        Needs.That(!OperatingSystem.IsWindows(), "Slurm's scripts need a POSIX system.");
        using var scratch = new Scratch();
        Command Submit(params string[] flags) => Command.Run(
            Needs.Program("dotnet"),
            [Command.ArenaDll, "submit", "paper", "--out", "it's 100%", "--shards", "2", .. flags],
            scratch.Root,
            ("PATH", scratch.Root));
        Assert.That(
            Submit("--dry-run", "--", "--time=5").Expect(0).Output,
            Does.Contain(@"it'\''s 100%%").And.Contain("--time=5 --array=0-1").And.Contain("afterany:JOB1"));
        Assert.That(scratch.PathOf("it's 100%"), Does.Not.Exist);
        Assert.That(Submit().Expect(2).Error, Does.Contain("no sbatch on PATH"));
        Assert.That(Submit("--time=5").Expect(2).Error, Does.Contain("after --"));
        Assert.That(Submit("--", "--array=1").Expect(2).Error, Does.Contain("--array=1 cannot"));
    }
}
