using Arena.Results;

namespace Arena.Engine.Tests;

/// <summary>The reference values come from an independent C++ implementation of the paper's experiment.</summary>
public sealed class PaperTests
{
    /// <summary>A true mean lies further off than this many standard errors once in 2,000 times.</summary>
    private const double Errors = 3.5;

    [TestCase("ssp", "q-learning", 20_000, 20_000, 75.7, 150, 75.5, 184)]
    [TestCase("positive", "adaptive", 2000, 4000, 60.7, 73, 48.2, 59)]
    [Slow]
    public void A_learner_of_the_paper_agrees_with_the_reference_within_sampling_error(
        string environment,
        string agent,
        int runs,
        int referenceRuns,
        double regret,
        double regretSpread,
        double realized,
        double realizedSpread)
    {
        using var scratch = new Scratch();
        var pairing = scratch.Play($"{{runs: {runs}, environments: [{environment}], agents: [{agent}]}}")
            .Expect(0).Pairing(agent);
        var tolerance = Errors * Math.Sqrt((1.0 / runs) + (1.0 / referenceRuns));
        Assert.That(pairing.Number("regret", "mean"), Is.EqualTo(regret).Within(tolerance * regretSpread));
        Assert.That(pairing.Number("realized", "mean"), Is.EqualTo(realized).Within(tolerance * realizedSpread));
    }

    /// <summary>
    /// Rare costly runs leave the mean too uncertain to test. The share of runs on either side of a level is not: its
    /// standard error is that of a coin.
    /// </summary>
    [Test]
    [Slow]
    public void On_the_sampled_SSP_the_adaptive_policy_has_the_references_distribution_of_regret()
    {
        const int Runs = 2000;
        const int ReferenceRuns = 20_000;
        (double Regret, double ShareBelow)[] reference =
            [(10, 0.2565), (20, 0.6778), (40, 0.8687), (200, 0.9041), (1000, 0.9665)];
        using var scratch = new Scratch();
        scratch.PlayPreset("paper-fair", new() { Runs = Runs }).Expect(0);
        using var store = ResultStore.Open(scratch.PathOf("out"));
        var runs = store.Latest.Runs(
            store.Latest.Manifest.Pairings.Single(pairing => pairing.Agent == "adaptive"), false).ToList();
        foreach (var (regret, share) in reference)
        {
            var error = Math.Sqrt(share * (1 - share) * ((1.0 / Runs) + (1.0 / ReferenceRuns)));
            Assert.That(
                (double)runs.Count(run => run.Regret < regret) / Runs,
                Is.EqualTo(share).Within(Errors * error),
                $"the share of runs with less regret than {regret}");
        }
    }

    [Test]
    public void Under_the_notebooks_settings_rho_ends_at_the_reference_and_no_guarantee_is_violated()
    {
        using var scratch = new Scratch();
        scratch.PlayPreset("paper-condition").Expect(0);
        var curves = scratch.Details().SelectMany(run => run.Diagnostics).ToList();
        var verdicts = curves
            .Where(curve => curve.Name.StartsWith("verdict", StringComparison.Ordinal))
            .SelectMany(curve => curve.Values);
        Assert.That(
            curves.Where(curve => curve.Name == "rho").Average(curve => curve.Values[^1]),
            Is.EqualTo(0.139).Within(Errors * 0.09 / 10)
        );
        Assert.That(
            verdicts.Distinct().Select(stored => (Verdict)stored),
            Is.EquivalentTo(new[] { Verdict.Holds, Verdict.Vacuous, Verdict.PremiseNotMet }));
    }
}
