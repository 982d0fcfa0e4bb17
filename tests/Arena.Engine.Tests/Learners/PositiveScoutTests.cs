using System.Text.Json;

namespace Arena.Engine.Tests;

public sealed class PositiveScoutTests
{
    private const string Switching = "{use: positive, with: {x0: [1, 1, 1], switchInputScale: 0.1, switchEvery: 400}}";

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    [Slow]
    public void On_the_papers_system_it_pays_little_ends_on_the_optimal_gain_and_then_flattens()
    {
        var brief = Play("positive", 300, 2000);
        var tenfold = Play("positive", 30, 20_000);
        Assert.That(brief.Number("regret", "high"), Is.InRange(0.1, 3));
        Assert.That(brief.Number("stillPaying"), Is.LessThanOrEqualTo(0.01));
        Assert.That(tenfold.Number("regret", "high"), Is.InRange(0.1, 2 * brief.Number("regret", "low")));
    }

    /// <summary>The switch back changes only inputs that are then unused, so nothing but a probe reveals it.</summary>
    [TestCase("change-points", Switching, 1200)]
    [TestCase("drift", Switching, 1200)]
    [TestCase("weights", "suite-factory", 600)]
    [TestCase("sparsity", "suite-building", 200)]
    [Slow]
    public void It_pays_clearly_more_without_a_part(string part, string environment, int episodes) =>
        Assert.That(
            Play(environment, 20, episodes).Number("regret", "high"),
            Is.LessThan(Play(environment, 20, episodes, $"without: [{part}]").Number("regret", "low")));

    /// <summary>A power of two scales every number without rounding.</summary>
    [Test]
    public void It_knows_no_unit_of_flow()
    {
        double Regret(double unit) =>
            Play($"{{use: positive, with: {{x0: [{unit}, 0, 0], noise: {unit}e-2, stop: {4 * unit}e-2}}}}", 5, 100)
                .Number("regret", "mean");
        Assert.That(Regret(1024), Is.Positive.And.EqualTo(1024 * Regret(1)).Within(1e-6).Percent);
    }

    /// <summary>The factor on the costs is not a power of two, so rounding may differ.</summary>
    [Test]
    public void It_knows_no_unit_of_cost() =>
        Assert.That(
            Play("{use: positive, vary: [unit]}", 20, 100).Number("regret", "mean"),
            Is.Positive.And.EqualTo(Play("positive", 20, 100).Number("regret", "mean")).Within(1e-6).Percent);

    [Test]
    [Slow]
    public void Its_mean_regret_does_not_depend_on_the_order_of_the_states()
    {
        var plain = Play("positive", 400, 100);
        var shuffled = Play("{use: positive, vary: [order]}", 400, 100);
        var difference = shuffled.Number("regret", "mean") - plain.Number("regret", "mean");
        var standardError = double.Hypot(StandardError(plain), StandardError(shuffled));
        Assert.That(difference, Is.Not.Zero.And.InRange(-3 * standardError, 3 * standardError));
    }

    /// <summary>An entrant that learns nothing pays as much in the second half of a run as in the first.</summary>
    [Test]
    [Slow]
    public void It_plays_and_learns_a_system_of_150_states()
    {
        const string Large = "{use: random-positive, with: {states: 150}}";
        var half = Play(Large, 1, 100).Number("regret", "mean");
        var whole = scratch
            .Play($"{{runs: 1, episodes: 200, environments: [{Large}], agents: [scout, random]}}")
            .Expect(0);
        Assert.That(whole.Regret("scout"), Is.InRange(1, whole.Regret("random") / 4));
        Assert.That(whole.Regret("scout"), Is.LessThan(1.5 * half));
    }

    [Test]
    [Slow]
    public void On_a_large_system_that_switches_it_pays_clearly_more_without_the_alarm()
    {
        const string Large = "{use: random-positive, with: {states: 90, switchInputScale: 0.1, switchEvery: 200}}";
        Assert.That(
            Play(Large, 4, 400).Number("regret", "high"),
            Is.LessThan(Play(Large, 4, 400, "without: [alarm]").Number("regret", "low")));
    }

    /// <summary>A 95% interval reaches about two standard errors to each side.</summary>
    private static double StandardError(JsonElement pairing) =>
        (pairing.Number("regret", "high") - pairing.Number("regret", "low")) / 4;

    private JsonElement Play(string environment, int runs, int episodes, string with = "") => scratch
        .Play($"{{runs: {runs}, episodes: {episodes}, environments: [{environment}], agents: [{{use: scout, with: "
            + $"{{{with}}}}}]}}")
        .Expect(0)
        .Pairing("scout");
}
