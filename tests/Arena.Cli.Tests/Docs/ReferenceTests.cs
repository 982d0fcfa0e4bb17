using System.Text.Json;
using Arena.Tournaments.Files;

namespace Arena.Cli.Tests;

/// <summary>
/// Holds the reference to the code. With ARENA_WRITE_DOCS set, the generated pages are written first.
/// </summary>
public sealed class ReferenceTests
{
    /// <summary>The keys within these maps are the user's own, or the columns of the export.</summary>
    private static readonly string[] FreeMaps = ["grid", "with", "measures"];

    [Test]
    public void The_page_of_commands_is_current() => AssertCurrent("commands.md", ReferencePages.Commands());

    [Test]
    public void The_pages_of_options_are_current()
    {
        AssertCurrent("agent-options.md", ReferencePages.Agents());
        AssertCurrent("environment-options.md", ReferencePages.Environments());
    }

    [Test]
    public void The_page_of_the_Python_API_is_current()
    {
        var script = Repository.PathOf("tests", "python", "write_api_page.py");
        AssertCurrent("python-api.md", Command.Run(Needs.Python(), ["-B", script]).Expect(0).Output);
    }

    [Test]
    public void Each_key_of_a_tournament_file_is_listed() => AssertListed("tournament-file.md", TournamentFile.AllKeys);

    [Test]
    public void Each_key_of_the_commands_JSON_and_each_column_of_an_export_is_listed()
    {
        using var scratch = new Scratch();
        scratch.Write("t.yaml", """
            runs: 3
            episodes: 3
            environments:
              - {use: chain, half: development, with: {stepLimit: 3}, grid: {length: [2, 3]}}
              - {use: gridworld, half: scored}
              - {use: positive, half: scored}
            agents: [q-learning, random]
            """);
        scratch.Write(
            "plant.yaml", "{kind: positive, A: [[0.5]], B: [[-0.2]], E: [[1]], blocks: [1], s: [1], r: [1], x0: [1]}");
        string[][] commands =
        [
            ["run", "t.yaml"],
            ["history", "results/t"],
            ["replay", "results/t", "--agent", "random", "--environment", "chain (length=3)"],
            ["replay", "results/t", "--agent", "random", "--environment", "positive"],
            ["tune", "t.yaml", "--agent", "sarsa", "--budget", "4"],
            ["solve", "plant.yaml"],
        ];
        var printed = commands.Select(words => scratch.Arena([.. words, "--json"]).Expect(0).Json);
        AssertListed("json.md", [.. printed.SelectMany(Keys)]);
        scratch.Arena("export", "results/t", "runs.csv").Expect(0);
        AssertListed("json.md", File.ReadLines(scratch.PathOf("runs.csv")).First().Split(','));
    }

    private static IEnumerable<string> Keys(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Array => json.EnumerateArray().SelectMany(Keys),
        JsonValueKind.Object => json.EnumerateObject().SelectMany(entry =>
            (FreeMaps.Contains(entry.Name) ? [] : Keys(entry.Value)).Append(entry.Name)),
        _ => [],
    };

    private static void AssertListed(string page, IEnumerable<string> keys)
    {
        var text = File.ReadAllText(Repository.PathOf("docs", "reference", page));
        Assert.That(keys, Is.Not.Empty);
        Assert.That(keys.Distinct().Where(key => !text.Contains($"`{key}`", StringComparison.Ordinal)), Is.Empty);
    }

    private static void AssertCurrent(string page, string generated)
    {
        var path = Repository.PathOf("docs", "reference", page);
        var expected = generated.ReplaceLineEndings("\n");
        if (Environment.GetEnvironmentVariable("ARENA_WRITE_DOCS") is { Length: > 0 })
        {
            File.WriteAllText(path, expected);
        }

        Assert.That(File.ReadAllText(path), Is.EqualTo(expected), "Run this test with ARENA_WRITE_DOCS=1.");
    }
}
