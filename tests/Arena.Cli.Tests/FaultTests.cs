namespace Arena.Cli.Tests;

public sealed class FaultTests
{
    private const string Healthy =
        "runs: 3\nepisodes: 20\nlimits: {memory: 400, giveUpAfter: 1}\nenvironments: [ssp]\nagents:\n- q-learning\n";

    [Test]
    public void Misbehaving_agents_cost_only_their_own_runs_and_each_cause_is_shown()
    {
        (string Fault, string Cause)[] cases =
        [
            ("throws", "told to throw"),
            ("overflows", "Stack overflow"),
            ("exits", "exited with code 7"),
            ("hoards", "memory limit"),
            ("illegal-action", "episode 0, step 1: illegal action 99"),
        ];
        using var scratch = new Scratch();
        var entries = cases
            .Select(c => c.Fault)
            .Concat(["prints", "declines"])
            .Select(fault => $"- {{use: faulty, name: {fault}, with: {{fault: {fault}}}}}\n");
        var crowded = scratch.Play(Healthy + string.Concat(entries)).Expect(1);
        var alone = scratch.Play(Healthy, "--out", "alone").Expect(0);
        Assert.That(crowded.Pairing("q-learning").GetRawText(), Is.EqualTo(alone.Pairing("q-learning").GetRawText()));
        Assert.That(crowded.Pairing("prints").Number("failed"), Is.Zero);
        Assert.That(crowded.Error, Does.Contain("Skipped declines on ssp: it is told to"));
        foreach (var (fault, cause) in cases)
        {
            Assert.That(crowded.Pairing(fault).Number("failed"), Is.EqualTo(3), fault);
            Assert.That(crowded.Error, Does.Match($"Failed: {fault} on ssp, run 0, .*{cause}"));
        }
    }

    [Test]
    public void An_agent_that_hangs_costs_only_its_own_run()
    {
        using var scratch = new Scratch();
        var played = scratch.Play(Healthy + "- {use: faulty, with: {fault: hangs}}", "--step-timeout", "3").Expect(1);
        Assert.That(played.Error, Does.Match("Failed: faulty on ssp, run 0, .*timed out"));
        Assert.That(played.Pairing("faulty").Number("failed"), Is.EqualTo(3));
        var alone = scratch.Play(Healthy, "--out", "alone").Expect(0);
        Assert.That(played.Pairing("q-learning").GetRawText(), Is.EqualTo(alone.Pairing("q-learning").GetRawText()));
    }

    [TestCase("{}", "u[0] is NaN")]
    [TestCase("{value: -1}", "u[0] is -1")]
    [TestCase("{value: 2}", "block 0 of u sums to 2, above its limit 1")]
    public void An_infeasible_input_fails_the_run_by_agent_step_and_value(string options, string cause)
    {
        using var scratch = new Scratch();
        var run = scratch
            .Play($"{{runs: 1, environments: [positive], agents: [{{use: constant, with: {options}}}]}}")
            .Expect(1);
        Assert.That(run.Error, Does.Contain("constant on positive, run 0, episode 0, step 1").And.Contain(cause));
    }

    [Test]
    public void Every_mistake_in_a_file_is_reported_at_once_with_its_line_and_a_suggestion()
    {
        using var scratch = new Scratch();
        var run = scratch
            .Play(
                "episods: 5\nenvironments:\n- use: sspp\nagents:\n- use: q-learning\n  with: {epsilom: 0.1}\n- use: "
                    + "adaptive\n  with: {decay: 7}"
            )
            .Expect(2);
        Assert.That(
            run.Error,
            Does.Match("t.yaml, line 1: .*Did you mean \"episodes\"").And.Match("line 3: .*Did you mean \"ssp\"")
        );
        Assert.That(run.Error, Does.Match("line 6: .*Did you mean \"epsilon\"").And.Match("line 8: .*from 0 to 1"));
        Assert.That(Directory.Exists(scratch.PathOf("results")), Is.False);
    }
}
