using Arena.Tools.Slurm;
using Arena.Tournaments;

namespace Arena.Cli.Tests;

/// <summary>What arena submit asks of Slurm, with scripts in place of its commands.</summary>
public sealed class SubmitTests
{
    private Scratch scratch = null!;
    private List<(string, string)> variables = [];

    [SetUp]
    public void MakeCommands()
    {
        Needs.That(!OperatingSystem.IsWindows(), "Slurm's scripts need a POSIX system.");
        scratch = new();
        variables = [("PATH", $"{scratch.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}")];
        Script("sbatch", "echo \"$*\" >> submitted; echo 'a notice from the site'; wc -l < submitted");
        Script("squeue", "echo 1");
        Script("scontrol", "echo 'MaxArraySize = 1001'");
    }

    [TearDown]
    public void RemoveFolder() => scratch?.Dispose();

    [Test]
    public void A_failed_squeue_is_not_taken_for_an_empty_queue()
    {
        Submit().Expect(0);
        Script("squeue", "echo 'Socket timed out' >&2; exit 1");
        Assert.That(Submit().Expect(1).Error, Does.Contain("Socket timed out").And.Contain("Nothing was submitted"));
        Assert.That(Submitted(), Has.Length.EqualTo(2));
    }

    [Test]
    public void A_squeue_that_fails_once_is_asked_again()
    {
        Submit().Expect(0);
        Script("squeue", "[ -e asked ] || { touch asked; exit 1; }; echo 1");
        Submit("--", "-d", "afterok:77").Expect(0);
        Assert.That(Submitted()[2], Does.Contain("--dependency=afterok:77,afterany:1 "));
    }

    [Test]
    public void No_job_id_is_an_error_and_no_merge_waits_for_it()
    {
        Script("sbatch", "echo \"$*\" >> submitted");
        Assert.That(Submit().Expect(2).Error, Does.Contain("sbatch gave no job id"));
        Assert.That(Submitted(), Has.Length.EqualTo(1));
    }

    [Test]
    public void Fresh_submits_runs_that_are_stored_and_its_tasks_can_resume()
    {
        scratch.Arena("run", "paper", "--runs", "2", "--episodes", "5").Expect(0);
        Assert.That(Submit().Expect(0).Error, Does.Contain("nothing to submit"));
        Assert.That(Submit("--fresh").Expect(0).Error, Does.Contain("Submitted shards 0-1"));
        Command Task() => Command.Run(
            "sh", ["results/paper/shards/play.sh"], scratch.Root, ("SLURM_ARRAY_TASK_ID", "0")).Expect(0);
        Assert.That(Task().Error, Does.Contain("2 runs to play."));
        Assert.That(Task().Error, Does.Contain("0 runs to play"));
    }

    /// <summary>With --export=NONE, a task starts as under env -i.</summary>
    [Test]
    [Slow]
    public void A_task_that_inherits_no_variable_plays_with_the_Python_of_the_submission()
    {
        Script("my python", $"touch used; exec '{Needs.Python()}' \"$@\"");
        scratch.Arena("new", "agent", "Mine", "--language", "python").Expect(0);
        variables.Add(("ARENA_PYTHON", "my python"));
        Submit("--agent", "Mine/Mine.py").Expect(0);
        File.Delete(scratch.PathOf("used"));
        foreach (var task in new[] { "SLURM_ARRAY_TASK_ID=0", "SLURM_ARRAY_TASK_ID=1" })
        {
            Command.Run("env", ["-i", task, "/bin/sh", "results/paper/shards/play.sh"], scratch.Root).Expect(0);
        }

        Assert.That(scratch.PathOf("used"), Does.Exist);
        Assert.That(Submit("--agent", "Mine/Mine.py").Expect(0).Error, Does.Contain("nothing to submit"));
    }

    [Test]
    public void It_says_why_a_stored_shard_is_submitted_again()
    {
        scratch.Arena("run", "paper", "--runs", "2", "--episodes", "5", "--seed", "2", "--shard", "0/2").Expect(0);
        Assert.That(Submit().Expect(0).Error, Does.Match("Stored shards are played again.*seed"));
    }

    [Test]
    public void Quiet_is_left_out_in_every_spelling([Values("--quiet", "--qui", "-Q", "-HQ", "-QH")] string word)
    {
        var scripts = new JobScripts(["arena"], "t.yaml", new RunSettings { Out = "out" }, 2, [word, "--qos=low"]);
        var array = scripts.Arrays([0], 1001, []).Single();
        Assert.That(array, Has.None.EqualTo(word).And.None.EqualTo("-Q").And.One.EqualTo("--qos=low"));
        Assert.That(array.Contains("--hold"), Is.EqualTo(word.Contains('H')));
        Assert.That(scripts.MergeJob(["1"]), Has.None.EqualTo("--hold"));
    }

    [Test]
    public void An_option_that_would_defeat_the_submission_is_refused_in_every_spelling(
        [Values("--test-only", "--test", "-a1-3", "--arr=1", "-vW", "--wrap=ls", "-Mother", "--cluster=x")]
        string word) =>
        Assert.That(() => new SbatchOptions([word]), Throws.TypeOf<InputException>().With.Message.Contains("cannot"));

    [Test]
    public void Options_that_only_begin_alike_are_passed_on()
    {
        string[] words = ["--wait-all-nodes=1", "--time=5", "-t", "5", "--account=x", "-Aa", "--cluster-constraint=y"];
        Assert.That(new SbatchOptions(words).Words, Is.EqualTo(words));
    }

    private void Script(string name, string body) =>
        Command.Run("chmod", ["+x", scratch.Write($"bin/{name}", $"#!/bin/sh\n{body}\n")]).Expect(0);

    private string[] Submitted() => File.ReadAllLines(scratch.PathOf("submitted"));

    private Command Submit(params string[] flags) => Command.Run(
        "dotnet",
        [Command.ArenaDll, "submit", "paper", "--runs", "2", "--episodes", "5", "--shards", "2", .. flags],
        scratch.Root,
        [.. variables]);
}
