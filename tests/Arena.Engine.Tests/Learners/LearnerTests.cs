namespace Arena.Engine.Tests;

/// <summary>The bundled learners on problems of odd shapes.</summary>
public sealed class LearnerTests
{
    public static readonly string[] Published =
        ["psrl-ssp", "uc-ssp", "bernstein-ssp", "eb-ssp", "svi-ssp", "lcb-advantage-ssp", "imed-ssp", "opsrl-ssp"];

    private Scratch scratch = null!;

    [OneTimeSetUp]
    public void MakeFolder() => scratch = new();

    [OneTimeTearDown]
    public void Remove() => scratch.Dispose();

    [Test]
    public void No_learner_stays_in_a_free_loop(
        [Values("free-loop.csv", "avoidable-trap.csv")] string model, [Values] bool hiddenCosts)
    {
        string[] agents = [.. Published, "scout"];
        var played = scratch.Play($$"""
            runs: 5
            episodes: 1000
            environments:
              - {use: ssp, with: {model: '{{Repository.Case(model)}}', hiddenCosts: {{hiddenCosts}}, giveUp: 50} }
            agents: [{{string.Join(", ", agents)}}]
            """).Expect(0);
        Assert.That(agents.Select(agent => played.Pairing(agent).Number("truncated")), Is.All.Zero);
    }

    /// <summary>A power of two scales every number without rounding.</summary>
    [Test]
    public void A_learner_knows_no_unit_of_cost(
        [Values("imed-ssp", "opsrl-ssp", "uc-ssp, with: {rule: paper}", "eb-ssp, with: {rule: paper}")] string entry,
        [Values] bool hiddenCosts)
    {
        double Regret(int unit)
        {
            var options = $"stepCost: {unit}, pit: [2, 2], pitCost: {4 * unit}, hiddenCosts: {hiddenCosts}";
            return PlayAlone(entry, $"{{use: gridworld, with: {{{options}}}}}");
        }

        Assert.That(Regret(1024), Is.Positive.And.EqualTo(1024 * Regret(1)).Within(1e-6).Percent);
    }

    [TestCase(1024, 1)]
    [TestCase(1, 1024)]
    public void Psrl_positive_knows_no_unit_of_cost_or_flow(int costUnit, int flowUnit)
    {
        double Regret(int cost, int flow)
        {
            var model = scratch.Write("plant.json", $$"""
                {"kind": "positive", "A": [[0.6, 0], [0.2, 0.7]], "B": [[-0.5, 0], [0.4, -0.5]], "E": [[1, 0], [0, 1]],
                 "blocks": [1, 1], "s": [{{cost}}, {{cost}}], "r": [{{cost}}, {{cost}}], "x0": [{{flow}}, 0]}
                """);
            var options = $"model: '{model}', noise: {flow}e-2, stop: {8 * flow}e-2";
            return PlayAlone("psrl-positive", $"{{use: positive, with: {{{options}}}}}");
        }

        Assert.That(Regret(costUnit, flowUnit), Is.EqualTo(1024 * Regret(1, 1)).Within(1e-6).Percent.And.Positive);
    }

    /// <summary>Waiting costs a ten-thousandth of a step that ends the episode half of the time.</summary>
    [Test]
    public void An_adaptation_leaves_a_cheap_loop([Values("imed-ssp", "opsrl-ssp")] string agent)
    {
        var played = scratch.Play($$"""
            runs: 5
            episodes: 1000
            environments: [{use: ssp, with: {model: '{{Repository.Case("cheap-wait.csv")}}'} }]
            agents: [{{agent}}]
            """).Expect(0);
        Assert.That(played.Pairing(agent).Number("arrived"), Is.InRange(0.98, 1));
    }

    [TestCase("ssp-suite", 8)]
    [TestCase("positive-suite", 5)]
    [TestCase("ssp-suite-2", 18)]
    [TestCase("positive-suite-2", 8)]
    [Slow]
    public void An_added_agent_plays_a_whole_suite_and_is_ranked_across_it(string suite, int families)
    {
        var played = scratch.PlayPreset(suite, new() { Runs = 2, Episodes = 3, Agents = ["optimal"] });
        var names = played.Expect(0).Json.GetProperty("pairings").EnumerateArray()
            .Where(pairing => pairing.GetProperty("agent").GetString() == "optimal")
            .Select(pairing => pairing.GetProperty("environment").GetString()!.TrimEnd('1', '2', '3'));
        Assert.That(names.Distinct().Count(), Is.EqualTo(families));
        Assert.That(played.Json.GetProperty("overall").GetArrayLength(), Is.GreaterThan(3));
    }

    private double PlayAlone(string entry, string environment) =>
        scratch.Play($"{{runs: 3, episodes: 100, environments: [{environment}], agents: [{{name: a, use: {entry}}}]}}")
            .Expect(0)
            .Regret("a");
}
