namespace Arena.Engine.Tests;

/// <summary>Learners against the figures of a paper, or of a prototype that shares no code with them.</summary>
[Slow]
public sealed class ReferenceFigureTests
{
    /// <summary>A 95% interval is this many standard errors wide.</summary>
    private const double IntervalWidth = 2 * 1.96;

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    /// <summary>A prototype's own error is not known, and is taken to equal that of these runs.</summary>
    [TestCase("imed-ssp", "paper-ssp.csv", 114)]
    [TestCase("imed-ssp", "paper-twin.csv", 99)]
    [TestCase("imed-ssp", null, 643)]
    [TestCase("opsrl-ssp", "paper-ssp.csv", 106)]
    [TestCase("opsrl-ssp", "paper-twin.csv", 89)]
    public void An_adaptation_agrees_with_its_prototype(string agent, string? model, double prototype)
    {
        var setting = model is null
            ? "runs: 60, episodes: 10000, environments: [gridworld]"
            : $"runs: 400, episodes: 2000, environments: [{{use: ssp, with: {{model: '{Repository.Case(model)}'}}}}]";
        var pairing = scratch.Play($"{{{setting}, agents: [{agent}]}}").Expect(0).Pairing(agent);
        var error = (pairing.Number("regret", "high") - pairing.Number("regret", "low")) / IntervalWidth;
        Assert.That(error, Is.LessThan(0.1 * prototype));
        Assert.That(pairing.Number("regret", "mean"), Is.EqualTo(prototype).Within(3 * Math.Sqrt(2) * error));
    }

    /// <summary>Each fresh draw is a chance to explore, and on GridWorld that costs more than it gains.</summary>
    [Test]
    public void On_GridWorld_the_prototype_of_opsrl_lies_between_patient_draws_and_draws_at_every_episode()
    {
        const double Prototype = 788;
        var played = scratch.Play("""
            runs: 10
            episodes: 10000
            environments: [gridworld]
            agents: [opsrl-ssp, {use: opsrl-ssp, name: eager, with: {patience: 0}}]
            """).Expect(0);
        Assert.That(played.Regret("opsrl-ssp"), Is.LessThan(Prototype));
        Assert.That(played.Regret("eager"), Is.GreaterThan(Prototype));
    }

    /// <summary>The figures are read from the paper's plots, which divide a sand pit's regret by V*.</summary>
    [Test]
    public void Uc_ssp_is_within_a_tenth_of_its_papers_appendix()
    {
        (string Name, double Published)[] pits =
            [("pit-0.5", 1210), ("pit-0.1", 2390), ("pit-0.01", 12_300), ("pit-0.001", 34_900)];
        var played = scratch.PlayPreset("uc-ssp-paper", new() { Runs = 20 }).Expect(0);
        Assert.That(played.Regret("uc-ssp", "unit-costs"), Is.EqualTo(5250).Within(10).Percent);
        foreach (var (name, published) in pits)
        {
            // Realized regret is the cost less V* for each episode.
            var pairing = played.Pairing("uc-ssp", name);
            var optimalCost = pairing.Number("cost", "mean") - pairing.Number("realized", "mean");
            var value = optimalCost / pairing.Number("episodes");
            Assert.That(played.Regret("uc-ssp", name) / value, Is.EqualTo(published).Within(10).Percent, name);
        }
    }
}
