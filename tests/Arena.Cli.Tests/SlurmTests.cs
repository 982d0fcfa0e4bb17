using Arena.Results;
using Arena.Tournaments.Shards;

namespace Arena.Cli.Tests;

public sealed class SlurmTests
{
    private const string Folder = "it's 100%a $HOME";

    [Test]
    public void Four_shards_with_one_cancelled_and_submitted_again_give_the_numbers_of_a_local_run()
    {
        Needs.Slurm();
        using var scratch = new Scratch();

        // A run waits while the gate file exists, so that the shard is surely cancelled with part of its work stored.
        var gate = scratch.Write("gate", "");
        scratch.Write("my file.yaml", $$"""
            runs: 40
            episodes: 50
            limits: {stepTimeout: 300}
            environments: [ssp]
            agents: [{use: gated, name: free}, {use: gated, with: {gate: '{{gate}}' } }]
            """);
        string[] tournament = ["my file.yaml", "--plugins", Playing.FixtureFolder, "--json"];
        string[] submit = ["submit", .. tournament, "--out", Folder, "--shards", "4"];
        var array = scratch.Arena(submit).Expect(0).Json.GetProperty("jobs")[0].GetInt32();
        var first = new Shard(0, 4).StoreIn(scratch.PathOf(Folder));
        Until(() => HasRuns(first));
        Command.Run("scancel", [$"{array}_0"]).Expect(0);
        Until(() => Command.Run("squeue", ["--noheader", "--array", "--format=%i"]).Output.Split('\n') is var tasks
            && !tasks.Contains($"{array}_0"));
        File.Delete(gate);
        Until(() => Command.Run("squeue", ["--noheader"]).Output.Length == 0);
        var log = Directory.GetFiles(scratch.PathOf(Folder, "shards"), "merge-*.out").Single();
        Assert.That(File.ReadAllText(log), Does.Contain("shard 0 of 4"));

        var again = scratch.Arena([.. submit, "--wait"]).Expect(0);
        Assert.That(again.Error, Does.Contain("Submitted shards 0 of 4"));
        Assert.That(again.Numbers(), Is.EqualTo(scratch.Arena(["run", .. tournament]).Expect(0).Numbers()));
        var logs = Directory.GetFiles(scratch.PathOf(Folder, "shards"), "task-*_0.out").Select(File.ReadAllText);
        Assert.That(logs, Has.One.Contains("already stored"));
        Assert.That(scratch.Arena(submit).Expect(0).Error, Does.Contain("nothing to submit"));
    }

    [Test]
    public void An_exclusive_task_uses_its_whole_node_and_no_setting_hides_it_from_the_wait()
    {
        Needs.Slurm();
        using var scratch = new Scratch();

        // The agent fails each run with a message, which names the command line of the task that plays it.
        scratch.Compile("plugins/Teller.dll", """
            [Arena.Agent("teller", "")]
            public class Teller : Arena.ITabularAgent
            {
                static string Parent => File.ReadAllText("/proc/self/stat").Split(' ')[3];
                public int Act(int state) => throw new(File.ReadAllText($"/proc/{Parent}/cmdline").Replace('\0', ' '));
                public void Observe(int state, int action, Arena.Step<int> step) { }
            }
            """, Compiler.Contracts);
        scratch.Write("t.yaml", "{runs: 1, environments: [ssp], agents: [teller]}");
        var played = Command.Run(
            "dotnet",
            [Command.ArenaDll, "submit", "t.yaml", "--shards", "1", "--wait", "--", "--exclusive", "-phidden", "-Q"],
            scratch.Root,
            ("SQUEUE_PARTITION", "main"),
            ("SQUEUE_STATES", "COMPLETED"),
            ("SLURM_CPUS_PER_TASK", "1"));
        var processors = Command.Run("sinfo", ["--noheader", "--partition=main", "--format=%c"]).Output.Trim();
        Assert.That(played.Expect(1).Error, Does.Contain($"--shard 0/1 --workers {processors}\n"));
    }

    private static bool HasRuns(string path)
    {
        using var store = ResultStore.OpenIfStarted(path);
        return store?.Latest.Runs(store.Latest.Planned.Pairings[0], withDetail: false).Any() == true;
    }

    private static void Until(Func<bool> condition)
    {
        for (var polls = 0; !condition(); polls++)
        {
            Assert.That(polls, Is.LessThan(1000), "Slurm made no progress.");
            Thread.Sleep(200);
        }
    }
}
