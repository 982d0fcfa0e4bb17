using Arena.Hosting;
using Arena.Tournaments.Files;

namespace Arena.Engine.Tests;

public sealed class ExceptTests
{
    private const string Agents = "agents: [random, {use: sarsa, grid: {epsilon: [0.1, 0.5]}}]";

    [TestCase("except: [random]", "sarsa (epsilon=0.1)", "sarsa (epsilon=0.5)")]
    [TestCase("except: [sarsa]", "random")]
    [TestCase("agents: [sarsa], except: [sarsa (epsilon=0.1)]", "sarsa (epsilon=0.5)")]
    public void An_environment_leaves_out_an_agent_an_entry_or_a_setting(string keys, params string[] playing)
    {
        using var scratch = new Scratch();
        var played = scratch.Play($"{{runs: 1, episodes: 2, environments: [{{use: ssp, {keys}}}], {Agents}}}");
        var pairings = played.Expect(0).Json.GetProperty("pairings").EnumerateArray();
        Assert.That(pairings.Select(pairing => pairing.GetProperty("agent").GetString()), Is.EquivalentTo(playing));
    }

    [Test]
    public void A_mistyped_name_is_refused()
    {
        using var scratch = new Scratch();
        Assert.That(
            scratch.Play($"environments: [{{use: ssp, except: [randon]}}]\n{Agents}").Expect(2).Error,
            Does.Match("line 1.*no agent of this tournament is named \"randon\". Did you mean \"random\""));
    }

    [TestCase("ssp-suite")]
    [TestCase("ssp-suite-2")]
    [TestCase("ssp-holdout")]
    [TestCase("ssp-holdout-2")]
    [TestCase("feature-suite")]
    [TestCase("positive-suite")]
    [TestCase("positive-suite-2")]
    public void An_agent_that_is_entered_in_a_copy_of_a_suite_plays_every_family(string preset)
    {
        var suite = TournamentFile.Load(preset, new Warnings());
        var newcomer = new PluginRequest("mine.py", "copy.yaml");
        Assert.That(
            suite.Environments.Select(family => family.ReasonToLeaveOut(newcomer, "mine")), Is.Not.Empty.And.All.Null);
    }
}
