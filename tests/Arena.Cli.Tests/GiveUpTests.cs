namespace Arena.Cli.Tests;

public sealed class GiveUpTests
{
    [Test]
    public void Failures_that_are_tried_again_do_not_look_consecutive()
    {
        using var scratch = new Scratch();
        const string Yaml = "{episodes: 3, environments: [ssp], agents: [{use: flaky, with: {throws: 0.2}}]}";
        Assert.That(scratch.Play(Yaml, "--runs", "30").Pairing("flaky").Number("failed"), Is.GreaterThanOrEqualTo(5));
        var grown = scratch.Play(Yaml, "--runs", "60").Expect(1);
        Assert.That(grown.Numbers(), Is.EqualTo(scratch.Play(Yaml, "--runs", "60", "--out", "whole").Numbers()));
        Assert.That(grown.Numbers(), Does.Not.Contain("Given up"));
    }

    [Test]
    public void An_agent_that_only_crashes_is_given_up_everywhere_and_at_the_same_run_in_shards()
    {
        using var scratch = new Scratch();
        const string Yaml = """
            runs: 40
            episodes: 1
            limits: {giveUpAfter: 1}
            environments: [{use: chain, instances: 5}]
            agents: [{use: flaky, with: {exits: 1}}]
            """;
        var local = scratch.Play(Yaml).Expect(1);
        Assert.That(local.Error, Does.Contain("chain-3, run 0, the worker").And.Contain("chain-4, run 0, Given up"));
        scratch.Play(Yaml, "--out", "parts", "--shard", "0/2");
        scratch.Play(Yaml, "--out", "parts", "--shard", "1/2");
        var merged = scratch.Arena("merge", "parts", "--json").Expect(1);
        Assert.That(merged.Numbers(), Is.EqualTo(local.Numbers()));
        Assert.That(merged.Error, Does.Not.Contain("Missing"));

        using var shard = Results.ResultStore.OpenIfStarted(scratch.PathOf("parts", "shards", "shard-0-of-2.db"))!;
        var tried = shard.Latest.Planned.Pairings.Sum(pairing => shard.Latest.Failures(pairing, 40).Count());
        Assert.That(tried, Is.InRange(3, 20), "a shard should give up too, and not try its 100 runs");
    }
}
