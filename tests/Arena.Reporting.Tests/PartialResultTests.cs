using System.Xml.Linq;
using Arena.Reporting.Figures;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Tests;

/// <summary>A part of the runs, or of the environments, must not pass for the whole.</summary>
internal sealed class PartialResultTests
{
    private static readonly double[] Low = [.. Enumerable.Repeat(10.0, 100)];
    private static readonly double[] High = [.. Enumerable.Repeat(400.0, 100)];

    [Test]
    public void Every_file_of_an_unfinished_tournament_says_so([Values(100, 1500)] int planned)
    {
        using var scratch = new Scratch();
        var results = new FakeResults(("x", "a", Low), ("x", "b", High), ("y", "a", Low), ("y", "b", High))
        {
            Describe = record => record with { Runs = planned },
        };
        var summary = Summary.Of(results);
        Report.Write(results, summary, scratch.Root);
        var texts = Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".html" or ".md" or ".tex" or ".svg")
            .Select(path => Path.GetExtension(path) == ".svg" ? XElement.Load(path).Value : File.ReadAllText(path));
        var isFinished = planned == 100;
        var notice = isFinished ? "Unfinished tournament" : "Unfinished tournament: 400 of 6,000 runs played";
        Assert.That(texts.Select(text => text.Contains(notice)), Is.Not.Empty.And.All.EqualTo(!isFinished));

        var json = OrderTests.Json(summary);
        Assert.That(new[] { json.Number("playedRuns"), json.Number("plannedRuns") }, Is.EqualTo([400, 4 * planned]));
        Assert.That(json.GetProperty("finished").GetBoolean(), Is.EqualTo(isFinished));
        Assert.That(Progress.Of(results), Is.EqualTo(summary.Progress));
        Assert.That(summary.Across!.Comparisons[0].Established, Is.EqualTo(isFinished));
        Assert.That(Verdicts.Of(summary.Boards[0]), Does.Contain(isFinished ? "a wins" : Verdicts.PlayTheRest));
    }

    [Test]
    public void A_rank_is_provisional_while_a_rival_has_yet_to_play()
    {
        var board = Summary.Of(new FakeResults(("e", "a", Low), ("e", "b", []))).Boards[0];
        Assert.That(BoardTables.Leaderboard(board, compact: true).Rows.Select(row => row[0]), Is.EqualTo(["1?", "-"]));
    }

    [Test]
    public void An_agent_that_plays_one_environment_of_four_has_a_quarter_of_the_profile()
    {
        var results = new FakeResults(
            ("w", "scout", Low), ("w", "a", High), ("w", "b", High),
            ("x", "a", Low), ("x", "b", Low), ("y", "a", Low), ("y", "b", Low), ("z", "a", Low));
        var summary = Summary.Of(results);
        var lines = new Charts(results, summary).Profile(summary.Across!).Series;
        Assert.That(
            lines.Select(line => (line.Name, line.Y[0].Mean, line.Y[^1].Mean)),
            Is.EqualTo([("a", 0.75, 1), ("b (3 of 4)", 0.5, 0.75), ("scout (1 of 4)", 0.25, 0.25)]));
    }

    [Test]
    public void An_average_over_fewer_environments_is_marked_in_every_table()
    {
        var summary = Summary.Of(new FakeResults(
        [
            ("maze-1", "scout", Low),
            .. from environment in Enumerable.Range(1, 6).Select(instance => $"maze-{instance}").Append("road")
               from agent in new[] { "a", "b" }
               select (environment, agent, High),
        ])
        {
            Describe = record => record with { Challenges = ["any"] },
        });
        var standings = SuiteTables.Standings(summary, compact: true).Single();
        var maze = FamilyTables.Leaderboard(summary.Sections[0], compact: true);
        Assert.That(standings.Rows[2], Has.Exactly(2).EqualTo("1.00 (1 of 7)"));
        Assert.That(SuiteTables.ByFamily(summary).Single().Rows[2], Is.EqualTo(["scout", "10.0 (1 of 6)", "-"]));
        Assert.That(maze.Rows[2][1], Is.EqualTo("10.0 (1 of 6)"));
        Assert.That(ChallengeProfile.Of(summary)!.Table.Rows[2], Is.EqualTo(["scout", "1.00 (1 of 2)"]));
    }
}
