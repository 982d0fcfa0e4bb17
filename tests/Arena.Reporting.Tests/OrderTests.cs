using System.Text.Json;
using Arena.Reporting.Ranking;
using Arena.Reporting.Tables;
using CsCheck;

namespace Arena.Reporting.Tests;

/// <summary>What is said of the order of two agents, and that all outputs say the same.</summary>
internal sealed class OrderTests
{
    [Test]
    public void Words_tables_and_JSON_agree_on_every_order()
    {
        // A pairing is absent, has a failed run, has identical runs, or is ordinary.
        double[] regrets = [10, 11, 40, 400];
        var cell = Gen.Select(Gen.Int[0, 7], Gen.Int[0, 3].Select(i => regrets[i]));
        cell.Array[4].ForAll(300, cells =>
        {
            string[] agents = ["mine", "rival"];
            var all = new[] { "x", "y" }.SelectMany(_ => agents, (environment, agent) => (environment, agent))
                .Zip(cells, (pair, drawn) => (pair.environment, pair.agent, Kind: drawn.Item1, Regret: drawn.Item2))
                .ToList();
            var pairings = all.Where(row => row.Kind > 0).Select(row =>
                (row.environment, row.agent, (double[])[row.Kind == 1 ? double.NaN : row.Regret, .. Same(row.Regret)]));
            var summary = Summary.Of(new FakeResults([.. pairings])
            {
                IsCopied = pairing => all.Exists(row =>
                    (row.environment, row.agent, row.Kind) == (pairing.Environment, pairing.Agent, 2)),
            });
            var json = Json(summary);
            foreach (var board in summary.Boards.Where(board => board.IsContest))
            {
                var top = json.GetProperty("ranks").EnumerateArray()
                    .First(row => row.GetProperty("environment").GetString() == board.Name);
                var words = Verdicts.Of(new Family(board.Name, [board])).ToList();
                bool[] claims =
                [
                    words[0].Contains("It is ahead of") || words[0].Contains("It is behind"),
                    words[1].Contains(" wins "),
                    DetailTables.Differences(board).Rows[0].Contains("yes"),
                    DetailTables.HeadToHead(board).Rows[0][2].EndsWith('*'),
                ];
                Assert.That(claims, Is.All.EqualTo(top.GetProperty("aheadOf").GetArrayLength() == 1));
            }

            if (summary.Across is not null)
            {
                var words = string.Join(' ', SuiteVerdicts.Of(summary));
                bool[] claims =
                [
                    words.Contains("It is ahead of") || words.Contains("It is behind"),
                    words.Contains("comes first"),
                    json.GetProperty("overall")[0].GetProperty("aheadOf").GetArrayLength() == 1,
                ];
                Assert.That(
                    claims, Is.All.EqualTo(json.GetProperty("comparisons")[0].GetProperty("established").GetBoolean()));
            }
        });
    }

    [Test]
    public void Playing_more_environments_is_no_lead()
    {
        var summary = Summary.Of(new FakeResults(
            ("x", "mine", Same(90)), ("x", "adaptive", Same(10)), ("y", "mine", Same(90)), ("y", "adaptive", Same(10)),
            ("z", "mine", Same(90))));
        Assert.That(summary.Across!.Comparisons.Single().Order, Is.EqualTo(Order.ByTier));
        Assert.That(
            SuiteVerdicts.Of(summary).First(),
            Does.Contain("It ranks above adaptive, only because").And.Not.Contain("ahead"));
    }

    [TestCase("", "Established", 100)]
    [TestCase("a", "Provisional", 1)]
    [TestCase("b", "Provisional", 1)]
    [TestCase("ab", "Provisional", 1)]
    public void Identical_runs_count_as_one(string copied, string order, int runs)
    {
        var board = Summary.Of(new FakeResults(("e", "a", Same(10)), ("e", "b", Same(400)))
        {
            IsCopied = pairing => copied.Contains(pairing.Agent),
        }).Boards[0];
        var pair = board.Comparisons[0];
        Assert.That(($"{pair.Order}", pair.Runs, pair.Signs.Runs), Is.EqualTo((order, runs, runs)));
        Assert.That(pair.Difference.Mean, Is.EqualTo(-390));
        Assert.That(double.IsNaN(pair.Difference.Interval.Low), Is.EqualTo(runs == 1));
        Assert.That(Verdicts.Of(board).Contains("count as one"), Is.EqualTo(runs == 1));
        Assert.That(Verdicts.Of(board), Does.Not.Contain("--runs").And.Not.Contain("typical"));
    }

    [TestCase(400, 400, true)]
    [TestCase(400, 10, false)]
    [TestCase(0.1, 400, false)]
    public void Across_environments_identical_runs_count_only_against_a_lead(double copy, double other, bool holds)
    {
        var ranking = Summary.Of(new FakeResults(
            ("x", "a", Same(10)), ("x", "b", Same(copy)), ("y", "a", Same(10)), ("y", "b", Same(other)))
        {
            IsCopied = pairing => pairing is { Environment: "x", Agent: "b" },
        }).Across!;
        Assert.That(ranking.Comparisons[0].Established, Is.EqualTo(holds));
    }

    [Test]
    public void An_agent_that_ranks_above_one_that_arrives_more_often_is_named_with_both_shares()
    {
        var summary = Summary.Of(new FakeResults(
            ("x", "quitter", Same(10)), ("x", "steady", Same(90)),
            ("y", "quitter", Same(10)), ("y", "steady", Same(90)))
        {
            GaveUp = (agent, run) => agent == "quitter" ? 14 + (2 * (run % 2)) : 2,
        });
        const string Sentence = "quitter ranks above steady, but reaches the goal clearly less often: "
            + "in 25% of its episodes, against 90% for steady.";
        Assert.That(Verdicts.Of(summary.Sections[0]), Does.Contain(Sentence));
        Assert.That(SuiteVerdicts.Of(summary), Does.Contain(Sentence));
        foreach (var list in new[] { "ranks", "overall" })
        {
            var rows = Json(summary).GetProperty(list);
            var gap = rows[0].GetProperty("arrivesLessThan")[0];
            Assert.That(new[] { gap.Number("arrived"), gap.Number("rivalArrived") }, Is.EqualTo([0.25, 0.9]));
            Assert.That(rows[1].GetProperty("arrivesLessThan").GetArrayLength(), Is.Zero);
        }
    }

    /// <summary>The upper agent arrives in every other run only, and the lower one always.</summary>
    [TestCase(4, FakeResults.Episodes, 0)]
    [TestCase(20, FakeResults.Episodes, 1)]
    [TestCase(1000, 1, 0)]
    public void A_gap_in_arrivals_must_be_wide_and_beyond_the_noise_of_runs(int runs, int lost, int gaps)
    {
        var results = new FakeResults(("e", "a", Same(10, runs)), ("e", "b", Same(90, runs)))
        {
            GaveUp = (agent, run) => agent == "a" ? lost * (run % 2) : 0,
        };
        Assert.That(Summary.Of(results).Boards[0].ArrivalGaps, Has.Count.EqualTo(gaps));
    }

    internal static JsonElement Json(Summary summary)
    {
        using var stream = new MemoryStream();
        SummaryJson.Write(summary, stream);
        return JsonSerializer.Deserialize<JsonElement>(stream.ToArray());
    }

    private static double[] Same(double regret, int runs = 100) => [.. Enumerable.Repeat(regret, runs)];
}
