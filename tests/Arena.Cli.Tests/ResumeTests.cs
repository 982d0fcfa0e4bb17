namespace Arena.Cli.Tests;

public sealed class ResumeTests
{
    [Test]
    [Slow]
    public void Killing_at_random_moments_and_resuming_equals_an_uninterrupted_run()
    {
        using var scratch = new Scratch();
        string[] command = ["run", "paper-fair", "--runs", "300", "--json", "--out"];
        var random = new RandomSource(1);
        for (var kill = 0; kill < 4; kill++)
        {
            using var process = Command.Start("dotnet", [Command.ArenaDll, .. command, "killed"], scratch.Root);
            process.StandardError.ReadLine();
            Thread.Sleep(random.Next(900));
            process.Kill();
            process.WaitForExit();
        }

        string Numbers(string folder) => scratch.Arena([.. command, folder]).Expect(0).Numbers();
        Assert.That(Numbers("killed"), Is.EqualTo(Numbers("whole")));
    }

    [Test]
    public void Only_new_runs_are_played_until_a_model_changes()
    {
        using var scratch = new Scratch();
        const string Yaml =
            "{runs: 4, episodes: 10, environments: [{use: ssp, with: {model: m.csv}}], agents: [q-learning]}";
        scratch.Write("m.csv", "state,action,next_state,probability,cost\na,go,goal,1,1");
        scratch.Play(Yaml).Expect(0);
        Assert.That(
            scratch.Play(Yaml, "--runs", "5", "--agent", "random").Error,
            Does.Contain("6 runs to play (4 already stored)")
        );
        scratch.Write("m.csv", "state,action,next_state,probability,cost\na,go,goal,1,2");
        Assert.That(scratch.Play(Yaml).Error, Does.Contain("4 runs to play."));
    }

    [Test]
    public void A_second_command_on_one_folder_is_refused()
    {
        using var scratch = new Scratch();
        using var held = new FileStream(
            scratch.Write("out/results.lock", ""),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None
        );
        Assert.That(
            scratch.Arena("run", "paper", "--out", "out").Expect(2).Error,
            Does.Contain("Another arena command")
        );
    }
}
