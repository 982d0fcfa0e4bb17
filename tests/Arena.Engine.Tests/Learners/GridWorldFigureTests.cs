using Arena.Results;
using Arena.Tournaments.Files;

namespace Arena.Engine.Tests;

/// <summary>The bundled learners against the published figures of GridWorld.</summary>
[Slow]
public sealed class GridWorldFigureTests
{
    private static readonly string[] All = [.. LearnerTests.Published, "sarsa", "optimistic-q", "scout"];

    private Scratch scratch = null!;
    private Command grid = null!;

    [OneTimeSetUp]
    public void PlayGridWorld()
    {
        scratch = new();
        var yaml = $"{{runs: 100, episodes: 10000, environments: [gridworld], agents: [{string.Join(", ", All)}]}}";
        grid = scratch.Play(yaml, new() { Out = "grid" }).Expect(0);
    }

    [OneTimeTearDown]
    public void Remove() => scratch.Dispose();

    [Test]
    public void Psrl_agrees_with_an_independent_implementation() =>
        Assert.That(
            grid.Pairing("psrl-ssp").Number("regret", "mean"),
            Is.EqualTo(570).Within(3.5 * 107 * Math.Sqrt((1.0 / 100) + (1.0 / 200))));

    /// <summary>Linear regret pays as much in the second half as in the first, and has the growth exponent 1.</summary>
    [TestCaseSource(nameof(All))]
    public void Regret_flattens_on_GridWorld(string agent)
    {
        using var store = ResultStore.Open(scratch.PathOf("grid"));
        var runs = store.Latest.Runs(
            store.Latest.Manifest.Pairings.Single(pairing => pairing.Agent == agent), withDetail: false);
        var flat = runs.Count(run => run.Regret < 1.5 * run[Measure.RegretAtHalf]);
        Assert.That(flat, Is.InRange(51, 100), "runs of 100 whose second half costs under half of their first");
        Assert.That(grid.Pairing(agent).Number("growth"), Is.InRange(0, 1).And.Not.EqualTo(1));
    }

    /// <summary>
    /// The documented figures and their standard errors are those of the preset, in docs/methods/suites.md. Only uc-ssp
    /// reproduces its published figure. The two others pay about a third of theirs, as that page says.
    /// </summary>
    [TestCase("uc-ssp", 505, 1, 517, 59)]
    [TestCase("bernstein-ssp", 760, 0.38, 292, 15)]
    [TestCase("eb-ssp", 700, 0.35, 248, 15)]
    public void A_tuned_rival_has_its_documented_figure_and_share_of_the_published_one(
        string agent, double published, double share, double documented, double standardError)
    {
        var entry = Presets.Text("psrl-paper")!.Split('\n').Single(line => line.Contains($"use: {agent}, with:"));
        var played = scratch.Play($"runs: 200\nepisodes: 10000\nenvironments: [gridworld]\nagents:\n{entry}");
        var regret = played.Expect(0).Regret(agent);
        Assert.That(regret, Is.EqualTo(documented).Within(3 * standardError));
        Assert.That(regret / published, Is.EqualTo(share).Within(3 * standardError / published));
    }
}
