using System.Text.Json;
using Arena.Reporting.Ranking;
using Arena.Reporting.Tables;
using Arena.Results;
using CsCheck;

namespace Arena.Reporting.Tests;

internal sealed class SuiteTests
{
    private static readonly string[] Environments = ["maze-1", "maze-2", "river", "road"];

    private static readonly string[] Agents = ["a", "b", "staller", "mine", "c"];

    [Test]
    public void The_order_of_two_agents_does_not_depend_on_who_else_is_entered()
    {
        // Most pairings are played, some with no regret and a few with a failed run.
        var regret = Gen.Frequency(
            (30, Gen.Double[-3, 6].Select(Math.Exp)), (3, Gen.Const(0.0)), (1, Gen.Const(double.NaN)));
        var runs = Gen.Frequency((9, regret.Array[3]), (1, Gen.Const(Array.Empty<double>())));
        runs.Array[Environments.Length * Agents.Length].ForAll(200, cells =>
        {
            var all = Environments.SelectMany(_ => Agents, (environment, agent) => (environment, agent))
                .Zip(cells, (pair, regrets) => (pair.environment, pair.agent, regrets))
                .Where(pairing => pairing.regrets.Length > 0).ToArray();
            string[] Order(string[] agents)
            {
                var results = new FakeResults([.. all.Where(row => agents.Contains(row.agent))]);
                return [.. new SuiteRanking(Summary.Of(results).Boards).Rows.Select(row => row.Agent)];
            }

            var whole = Order(Agents);
            foreach (var pair in whole.SelectMany((first, i) => whole.Skip(i + 1), (a, b) => new[] { a, b }))
            {
                Assert.That(Order(pair), Is.EqualTo(pair));
            }

            foreach (var board in Summary.Of(new FakeResults(all)).Boards)
            {
                string[] order = [.. board.Ranked.Select(row => row.Label)];
                foreach (var pair in order.Zip(order.Skip(1), (a, b) => new[] { a, b }))
                {
                    var two = all.Where(row => row.environment == board.Name && pair.Contains(row.agent));
                    var alone = Summary.Of(new FakeResults([.. two])).Boards[0];
                    Assert.That(alone.Ranked.Select(row => row.Label), Is.EqualTo(pair));
                }
            }
        });
    }

    [TestCase(1e-9, 1e-3)]
    [TestCase(0, 1e-3)]
    [TestCase(0, 0.01)]
    public void An_instance_with_nearly_no_regret_does_not_decide_the_order(double least, double small)
    {
        var ranking = Across(
            ("maze-1", "a", [small]), ("maze-1", "b", [least]),
            ("maze-2", "a", [10]), ("maze-2", "b", [20]),
            ("river", "a", [10]), ("river", "b", [20]));
        Assert.That(ranking.Rows.Select(row => row.Agent), Is.EqualTo(["a", "b"]));

        // The floor is 2.5 * 20 / 10,000.
        var expected = Math.Pow(Math.Max(small, 0.005) / 0.005, 0.25) * Math.Pow(0.5, 0.75);
        Assert.That(ranking.Comparisons[0].Ratio.Mean, Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void The_interval_of_a_family_is_Students_over_its_instances()
    {
        var ratio = Across(
            ("maze-1", "a", Same(1)), ("maze-1", "b", Same(Math.Exp(1))),
            ("maze-2", "a", Same(1)), ("maze-2", "b", Same(Math.Exp(2))),
            ("maze-3", "a", Same(1)), ("maze-3", "b", Same(Math.Exp(3)))).Comparisons[0].Ratio;
        var margin = 4.302653 / Math.Sqrt(3);
        Assert.That(
            new[] { Math.Log(ratio.Low), Math.Log(ratio.High) },
            Is.EqualTo(new[] { -2 - margin, -2 + margin }).Within(1e-5));
    }

    [Test]
    public void One_more_run_leaves_the_width_of_an_interval_alone()
    {
        static double Width(int runs)
        {
            var ratio = Across(
                ("x", "a", FakeResults.Skewed(runs, 1)), ("x", "b", FakeResults.Skewed(runs, 2, 2)),
                ("y", "a", FakeResults.Skewed(runs, 3)), ("y", "b", FakeResults.Skewed(runs, 4, 2))).Rows[1].Ratio;
            return Math.Log(ratio.High / ratio.Low);
        }

        // Each of the four means has a squared coefficient of variation of 3 / runs, which a sample gives roughly.
        Assert.That(Width(2000), Is.EqualTo(2 * 1.96 * Math.Sqrt(3.0 / 2000)).Within(25).Percent);
        Assert.That(Width(2001), Is.EqualTo(Width(2000)).Within(1).Percent);
    }

    [TestCase(5, 40, "a is first, but its lead over b is provisional", "Ask for --runs 30 ")]
    [TestCase(100, 40, "a comes first", "also holds for other families")]
    [TestCase(100, 9, "a comes first", "not established for other families")]
    public void The_verdict_says_how_far_a_lead_reaches(int runs, double rival, string lead, string reach)
    {
        var summary = Summary.Of(new FakeResults(
            ("x", "a", Same(10, runs)), ("x", "b", Same(40, runs)),
            ("y", "a", Same(10, runs)), ("y", "b", Same(rival, runs))));
        Assert.That(string.Join(' ', SuiteVerdicts.Of(summary)), Does.Contain(lead).And.Contain(reach));
    }

    [Test]
    public void The_scored_half_leads_and_shows_an_agent_that_was_fitted_to_the_other()
    {
        var summary = Summary.Of(Fitted());
        using var stream = new MemoryStream();
        SummaryJson.Write(summary, stream);
        var json = JsonSerializer.Deserialize<JsonElement>(stream.ToArray());
        static string First(JsonElement ranking) => $"{ranking.GetProperty("overall")[0].GetProperty("agent")}";
        Assert.That(First(json), Is.EqualTo("fitted"));
        Assert.That(
            json.GetProperty("halves").EnumerateArray().Select(half => $"{half.GetProperty("half")} {First(half)}"),
            Is.EqualTo(["scored plain", "development fitted"]));
        Assert.That(SuiteVerdicts.Of(summary).First(), Is.EqualTo("On the scored half, plain comes first."));
        var second = SuiteTables.Standings(summary, compact: true).First().Rows[1];
        Assert.That(second, Does.Contain("2.00").And.Contain("1.00 (1)"));
    }

    [Test]
    public void The_profile_names_each_agents_weakest_challenge() => Assert.That(
        ChallengeProfile.Of(Summary.Of(Fitted()))!.Weakest,
        Is.EqualTo(
        [
            "fitted is weakest on hidden, at 2.00 times the least regret.",
            "plain is weakest on seen, at 8.00 times the least regret.",
        ]));

    [Test]
    public void The_report_does_not_grow_with_the_instances()
    {
        static (int Files, long Bytes) Size(int instances)
        {
            using var scratch = new Scratch();
            var results = new FakeResults(
            [
                .. from instance in Enumerable.Range(1, instances)
                   from agent in Agents.Take(2)
                   select ($"maze-{instance}", agent, FakeResults.Skewed(2, (ulong)(instance * agent[0]))),
            ]);
            Report.Write(results, Summary.Of(results), scratch.Root);
            var files = new DirectoryInfo(scratch.Root).GetFiles("*", SearchOption.AllDirectories);
            return (files.Length, files.Sum(file => file.Length));
        }

        var (few, many) = (Size(40), Size(400));
        Assert.That(many.Files, Is.EqualTo(few.Files));
        Assert.That(many.Bytes, Is.LessThan(1.1 * few.Bytes));
    }

    private static FakeResults Fitted() => new(
        ("seen", "fitted", Same(5)), ("seen", "plain", Same(40)),
        ("hidden", "fitted", Same(40)), ("hidden", "plain", Same(20)))
    {
        Describe = record => record with
        {
            Half = record.Family == "seen" ? SuiteHalf.Development : SuiteHalf.Scored,
            Challenges = [record.Family],
        },
    };

    private static double[] Same(double regret, int runs = 100) => [.. Enumerable.Repeat(regret, runs)];

    private static SuiteRanking Across(params (string, string, double[])[] pairings) =>
        Summary.Of(new FakeResults(pairings)).Across!;
}
