namespace Arena.Cli.Tests;

/// <summary>arena search, on a sound learner with a planted fault.</summary>
public sealed class SearchTests
{
    private static readonly string[] Small =
        ["--budget", "40", "--episodes", "50", "--min-chance", "0.1", "--max-cost", "100", "--states", "2"];

    [Test]
    [Slow]
    public void It_finds_a_planted_fault_and_writes_a_tournament_that_repeats_the_ratio()
    {
        using var scratch = new Scratch();
        var found = Search(scratch, "stingy", "--workers", "1").Expect(0);
        Assert.That(found.Json.GetProperty("found").GetBoolean(), found.Output);
        Assert.That(found.Json.Number("low"), Is.InRange(2, found.Json.Number("ratio")));
        Assert.That(Rows(scratch).Max(row => double.Parse(row[4], null)), Is.InRange(51, 100));
        Assert.That(Rows(scratch).DistinctBy(row => (row[0], row[1])).ToList(), Has.Count.InRange(2, 3));

        var played = scratch.Arena("run", "f/worst.yaml", "--json", "--plugins", Playing.FixtureFolder).Expect(0);
        double Sum(string agent) => played.Json.GetProperty("pairings").EnumerateArray()
            .Where(pairing => pairing.GetProperty("agent").GetString() == agent)
            .Sum(pairing => pairing.Number("regret", "mean"));
        Assert.That(Sum("planted") / Sum("planted-2"), Is.EqualTo(found.Json.Number("ratio")).Within(1e-9).Percent);
        Assert.That(File.ReadAllText(scratch.PathOf("f", "worst.svg")), Does.Contain("Mean regret of planted-2"));

        Assert.That(Search(scratch, "stingy").Output, Is.EqualTo(found.Output), "resumed");
        Directory.Delete(scratch.PathOf("f"), recursive: true);
        Assert.That(Search(scratch, "stingy", "--workers", "2").Output, Is.EqualTo(found.Output), "played again");
    }

    /// <summary>
    /// The second copy explores with a chance that differs by a trifle, so only luck parts their runs.
    /// </summary>
    [TestCase("{use: q-learning}", 0)]
    [TestCase("{use: q-learning, with: {epsilon: 0.0501}}", 0.25)]
    [Slow]
    public void It_finds_nothing_between_two_copies_of_a_learner(string copy, double tolerance)
    {
        using var scratch = new Scratch();
        var json =
            scratch.Arena(["search", "--agent", "q-learning", "--against", copy, "--json", .. Small]).Expect(0).Json;
        Assert.That(json.GetProperty("found").GetBoolean(), Is.False);
        Assert.That(json.Number("ratio"), Is.EqualTo(1).Within(tolerance));
    }

    [TestCase("crash", "fails", "Three actions", 1, 3)]
    [TestCase("hang", "fails", "1 s", 2, 3)]
    [TestCase("stubborn", "never arrives", "", 1, 2)]
    [Slow]
    public void A_fault_is_reported_on_a_smallest_model(string plant, string fault, string cause, int states, int pairs)
    {
        using var scratch = new Scratch();
        var json = Search(scratch, plant, "--step-timeout", plant == "hang" ? "1" : "60").Expect(0).Json;
        Assert.That(json.GetProperty("fault").GetString(), Is.EqualTo(fault));
        Assert.That(json.GetProperty("cause").GetString() ?? "", Does.Contain(cause));
        Assert.That(Rows(scratch).DistinctBy(row => row[0]).Count(), Is.EqualTo(states));
        Assert.That(Rows(scratch).DistinctBy(row => (row[0], row[1])).Count(), Is.EqualTo(pairs));
        scratch.Arena("run", "f/worst.yaml", "--plugins", Playing.FixtureFolder).Expect(fault == "fails" ? 1 : 0);
    }

    [Test]
    [Slow]
    public void Learners_of_positive_systems_meet_the_models_as_such()
    {
        using var scratch = new Scratch();
        var json = scratch.Arena(
            "search", "--agent", "adaptive", "--against", "psrl-positive", "--json", "--budget", "10", "--states", "2",
            "--runs", "100").Expect(0).Json;
        Assert.That(json.GetProperty("found").GetBoolean());
        Assert.That(json.Number("low"), Is.InRange(2, json.Number("ratio")));
        Assert.That(File.ReadAllText(scratch.PathOf("results", "search", "worst.yaml")), Does.Contain("use: positive"));
    }

    [TestCase("--states 11", "--states is 11, but must be a whole number from 1 to 10")]
    [TestCase("--min-cost 5 --max-cost 2", "--min-cost is 5")]
    [TestCase("--min-chance 0", "--min-chance is 0")]
    [TestCase("--against psrl-positive", "eb-ssp does not play positive systems")]
    [TestCase("--against scuot", "--against: .*scout")]
    [TestCase("--with hiddenCost=true", "hiddenCosts")]
    public void Bad_input_is_refused(string flags, string message)
    {
        using var scratch = new Scratch();
        var refused = scratch.Arena(["search", "--agent", "eb-ssp", "--against", "scout", .. flags.Split(' ')]);
        Assert.That(refused.Expect(2).Error, Does.Match(message));
    }

    private static Command Search(Scratch scratch, string fault, params string[] flags) => scratch.Arena(
    [
        "search", "--agent", $"{{use: planted, with: {{fault: {fault}}}}}", "--against", "planted", "--out", "f",
        "--json", "--plugins", Playing.FixtureFolder, .. Small, .. flags,
    ]);

    private static List<string[]> Rows(Scratch scratch) =>
        [.. File.ReadLines(scratch.PathOf("f", "worst.csv")).Skip(1).Select(line => line.Split(','))];
}
