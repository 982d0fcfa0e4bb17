using Arena.Tournaments.Results;

namespace Arena.Cli.Tests;

/// <summary>The reference values come from an independent C++ implementation of the paper's experiment.</summary>
public sealed class PaperTests
{
    private const int Runs = 500;

    [TestCase("paper", "q-learning", 20_000, 75.7, 150, 75.5, 184)]
    [TestCase("paper", "adaptive", 4000, 60.7, 73, 48.2, 59)]
    [TestCase("paper-fair", "adaptive", 4000, 118, 427, 119, 440)]
    public void A_preset_agrees_with_the_reference_within_sampling_error(
        string preset,
        string agent,
        int referenceRuns,
        double regret,
        double regretSpread,
        double realized,
        double realizedSpread
    )
    {
        using var scratch = new Scratch();
        var pairing = scratch.Arena("run", preset, "--runs", $"{Runs}", "--json").Expect(0).Pairing(agent);
        var errors = 3.5 * Math.Sqrt((1.0 / Runs) + (1.0 / referenceRuns));
        Assert.That(pairing.Number("regret", "mean"), Is.EqualTo(regret).Within(errors * regretSpread));
        Assert.That(pairing.Number("realized", "mean"), Is.EqualTo(realized).Within(errors * realizedSpread));
    }

    [Test]
    public void The_paper_leaves_a_leaderboard_and_a_figure_that_says_what_each_learner_sees()
    {
        using var scratch = new Scratch();
        var run = scratch.Arena("run", "paper", "--runs", "4", "--episodes", "50").Expect(0);
        Assert.That(run.Output, Does.Contain("adaptive").And.Contain("q-learning"));
        var figure = File.ReadAllText(scratch.PathOf("results", "paper", "figures", "regret.svg"));
        Assert.That(figure, Does.Contain("whole flow").And.Contain("one sampled transition"));
    }

    [Test]
    public void Under_the_notebooks_settings_rho_ends_at_the_reference_and_no_guarantee_is_violated()
    {
        using var scratch = new Scratch();
        scratch.Arena("run", "paper-condition", "--out", "out").Expect(0);
        using var store = ResultStore.OpenToRead(scratch.PathOf("out"));
        var curves = store
            .Runs(store.Manifest.Pairings[0], withDetail: true)
            .SelectMany(run => run.Detail!.Diagnostics)
            .ToList();
        var verdicts = curves
            .Where(curve => curve.Name.StartsWith("verdict", StringComparison.Ordinal))
            .SelectMany(curve => curve.Values);
        Assert.That(
            curves.Where(curve => curve.Name == "rho").Average(curve => curve.Values[^1]),
            Is.EqualTo(0.139).Within(3.5 * 0.09 / 10)
        );
        Assert.That(verdicts.Distinct(), Is.EquivalentTo(new float[] { 0, 2, 3 }));
    }
}
