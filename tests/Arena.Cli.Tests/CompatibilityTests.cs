using System.Text.Json;

namespace Arena.Cli.Tests;

/// <summary>Each folder of tests/compatibility holds what one release made. None of it may ever be changed.</summary>
[TestFixtureSource(nameof(Releases))]
public sealed class CompatibilityTests(string release)
{
    private static IEnumerable<string> Releases =>
        Directory.GetDirectories(Repository.PathOf("tests", "compatibility"))
            .Select(folder => Path.GetFileName(folder));

    [Test]
    public void Its_plugins_and_tournament_file_give_the_same_numbers([Values] bool rebuilt)
    {
        using var scratch = new Scratch();
        var contracts = rebuilt ? Compiler.Contracts : Frozen("Arena.Abstractions.dll");
        scratch.Compile("plugins/Frozen.dll", File.ReadAllText(Frozen("Plugins.cs.txt")), contracts);
        var played = scratch.Arena("run", Frozen("tournament.yaml"), "--json").Expect(1).Json;
        var (pairings, stored) = (played.GetProperty("pairings"), Stored().GetProperty("pairings"));
        Assert.That(pairings.GetArrayLength(), Is.EqualTo(stored.GetArrayLength()));
        foreach (var (index, expected) in stored.EnumerateArray().Index())
        {
            if (expected.TryGetProperty("unfinished", out var charge) && $"{charge}" is not ("0" or ""))
            {
                AssertHoldsButForTheCharge(pairings[index], expected);
            }
            else
            {
                AssertHolds(pairings[index], expected, $"pairings[{index}]");
            }
        }
    }

    [Test]
    [Slow]
    public void Its_Python_learner_still_plays()
    {
        Needs.Python();
        using var scratch = new Scratch();
        Assert.That(scratch.Arena("check", Frozen("learner.py")).Expect(0).Output, Does.Contain("no state leaks"));
        var played =
            scratch.Play($"{{runs: 2, episodes: 5, environments: [gridworld], agents: ['{Frozen("learner.py")}']}}");
        Assert.That(played.Expect(0).Pairing("learner").Number("finished"), Is.EqualTo(2));
    }

    [Test]
    public void A_program_that_speaks_its_protocol_still_plays()
    {
        Needs.Python();
        using var scratch = new Scratch();
        var played = scratch.Play($$"""
            runs: 2
            episodes: 3
            environments: [{use: chain, with: {length: 1, slip: 0, giveUp: 6} }]
            agents: [{use: python, with: {file: '{{Frozen("bare.py")}}', bare: true} }]
            """);

        // The last action gives up at a cost of 6, where one step would have cost 1.
        Assert.That(played.Expect(0).Pairing("python").Number("regret", "mean"), Is.EqualTo(3 * 5));
    }

    [Test]
    public void Its_results_open_whole()
    {
        using var scratch = new Scratch();
        File.Copy(Frozen("results.db"), scratch.PathOf("results.db"));
        AssertHolds(scratch.Arena("report", ".", "--json").Expect(0).Json, Stored(), "");
        scratch.Arena("export", ".", "curves.csv", "--curves").Expect(0);
        Assert.That(
            File.ReadAllLines(scratch.PathOf("curves.csv")), Is.EqualTo(File.ReadAllLines(Frozen("curves.csv"))));
    }

    /// <summary>The charge for a cut episode has been corrected. All that the agent did itself is the same.</summary>
    private static void AssertHoldsButForTheCharge(JsonElement actual, JsonElement expected)
    {
        static double OwnRegret(JsonElement pairing) => pairing.Number("regret", "mean") - pairing.Number("unfinished");
        Assert.That(OwnRegret(actual), Is.EqualTo(OwnRegret(expected)).Within(1e-9));
        string[] keys = ["agent", "finished", "failed", "steps", "cost", "realized", "truncated", "arrived"];
        foreach (var key in keys)
        {
            AssertHolds(actual.GetProperty(key), expected.GetProperty(key), key);
        }
    }

    /// <summary>A later release may add keys, but must keep each one that there was.</summary>
    private static void AssertHolds(JsonElement actual, JsonElement expected, string place)
    {
        switch (expected.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var entry in expected.EnumerateObject())
                {
                    AssertHolds(actual.GetProperty(entry.Name), entry.Value, $"{place}.{entry.Name}");
                }

                break;
            case JsonValueKind.Array:
                Assert.That(actual.GetArrayLength(), Is.EqualTo(expected.GetArrayLength()), place);
                foreach (var (index, item) in expected.EnumerateArray().Index())
                {
                    AssertHolds(actual[index], item, $"{place}[{index}]");
                }

                break;
            case JsonValueKind.Number:
                var value = expected.GetDouble();
                Assert.That(actual.GetDouble(), Is.EqualTo(value).Within(1e-9 * (1 + Math.Abs(value))), place);
                break;
            default:
                Assert.That(actual.ToString(), Is.EqualTo(expected.ToString()), place);
                break;
        }
    }

    private string Frozen(string name) => Repository.PathOf("tests", "compatibility", release, name);

    private JsonElement Stored() => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Frozen("summary.json")));
}

/// <summary>What only the releases from 1.3 on have made: a native library's header, and an archive.</summary>
[TestFixtureSource(nameof(Folders))]
public sealed class LaterCompatibilityTests(string release)
{
    private static IEnumerable<string> Folders => Directory.GetDirectories(Repository.PathOf("tests", "compatibility"))
        .Where(folder => File.Exists(Path.Combine(folder, "arena.h"))).Select(folder => Path.GetFileName(folder));

    [Test]
    public void A_library_that_was_built_with_its_header_still_plays()
    {
        var compiler = Needs.Program("cc");
        Needs.That(OperatingSystem.IsLinux(), "Needs Linux's libraries.");
        using var scratch = new Scratch();
        Command.Run(compiler, ["-shared", "-fPIC", Frozen("native.c"), "-o", "libfrozen.so"], scratch.Root).Expect(0);
        var played = scratch.Play("""
            runs: 2
            episodes: 3
            environments: [{use: chain, with: {length: 1, slip: 0, giveUp: 6}}]
            agents: [libfrozen.so]
            """);
        Assert.That(played.Expect(0).Regret("frozen"), Is.EqualTo(3 * 5));
    }

    [Test]
    public void Its_archive_opens_whole()
    {
        using var scratch = new Scratch();
        scratch.Arena("export", Frozen("results.zip"), "curves.csv", "--curves").Expect(0);
        Assert.That(
            File.ReadAllLines(scratch.PathOf("curves.csv")), Is.EqualTo(File.ReadAllLines(Frozen("curves.csv"))));
    }

    private string Frozen(string name) => Repository.PathOf("tests", "compatibility", release, name);
}
