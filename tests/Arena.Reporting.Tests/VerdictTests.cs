using Arena.Reporting.Compatibility;
using Arena.Reporting.Statistics;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Tests;

internal sealed class VerdictTests
{
    [TestCase(3, "In each of these few runs, good paid less than random.")]
    [TestCase(6, "In a typical run, good pays less than random.")]
    public void Few_runs_give_an_order_and_say_what_they_do_show(int runs, string shown)
    {
        var board = Summary.Of(new FakeResults(("e", "random", Same(10_480, runs)), ("e", "good", Same(597, runs))))
            .Boards[0];
        Assert.That(BoardTables.Leaderboard(board, compact: true).Rows.Select(row => row[0]), Is.EqualTo(["1?", "2?"]));
        Assert.That(
            Verdicts.Of(board),
            Does.StartWith("good leads with a mean regret of 597, against 10,480 for random.").And.Contain(shown)
                .And.Not.Contain("tied").And.Not.Contain("wins"));
    }

    [Test]
    public void A_claim_about_the_typical_run_is_false_in_at_most_one_tournament_of_twenty([Range(1, 60)] int runs)
    {
        // Of two equal agents, either may be the one that is said to pay less.
        var chance = Enumerable.Range(0, runs + 1)
            .Where(less => new SignTest(less, runs - less, runs).IsEstablished(rivals: 1))
            .Sum(less => 2 * MathNet.Numerics.Distributions.Binomial.PMF(0.5, runs, less));
        Assert.That(chance, Is.InRange(runs < 6 ? 0 : 0.005, 0.05));
    }

    [Test]
    public void An_interval_that_says_nothing_is_not_printed()
    {
        var summary = Summary.Of(new FakeResults(
            ("x", "a", Same(10)), ("x", "b", Same(20)), ("y", "a", Same(10)), ("y", "b", Same(200))));
        Assert.That(summary.Across!.Rows[1].RatioOnOtherFamilies.High, Is.GreaterThan(25_000));
        var row = SuiteTables.Standings(summary, compact: true).Single().Rows[1];
        Assert.That(row[3..5], Is.EqualTo(["6.32 to 6.32", "too wide"]));
        Assert.That(SuiteVerdicts.Of(summary).Last(), Does.EndWith("not established for other families like these."));
    }

    [Test]
    public void The_verdict_speaks_first_of_the_users_own_learner()
    {
        var summary = Summary.Of(WithOwnLearner());
        Assert.That(
            SuiteVerdicts.Of(summary).First(),
            Is.EqualTo("Across environments, mine ranks 2 of 3, with 4.00 times the regret of best. It is behind best, "
                + "and ahead of poor. It is weakest on y and x, at 8.00 and 2.00 times the least regret."));
        Assert.That(
            Verdicts.Of(summary.Sections[0]).First(),
            Is.EqualTo("mine ranks 2 of 3, with a mean regret of 20.0. It is behind best, and ahead of poor."));
    }

    [Test]
    public void Tables_and_figures_mark_it()
    {
        using var scratch = new Scratch();
        var results = WithOwnLearner();
        var page = File.ReadAllText(Report.Write(results, Summary.Of(results), scratch.Root));
        string Figure(string name) => File.ReadAllText(scratch.PathOf("figures", name));
        Assert.That(page, Does.Contain("<tr class=\"own\"><td>2</td><td>mine</td>"));
        Assert.That(Figure("leaderboard.md"), Does.Contain("**mine**").And.Not.Contain("**best**"));
        Assert.That(Figure("leaderboard.tex"), Does.Contain(@"\bfseries mine").And.Not.Contain(@"\bfseries best"));
        Assert.That(
            new[] { Figure("regret-x.svg"), Figure("profile.svg") },
            Is.All.Contain("mine (own)").And.All.Not.Contain("best (own)"));
    }

    [Test]
    public void Results_of_an_earlier_release_keep_their_marks_and_say_what_was_not_charged([Values] bool isEarlier)
    {
        var summary = Summary.Of(new FakeResults(("e", "staller", Same(2)), ("e", "steady", Same(90)))
        {
            IsEarlierRelease = isEarlier,
        });
        var first = BoardTables.Leaderboard(summary.Boards[0], compact: true).Rows[0];
        Assert.That(first, Does.Contain("staller").And.Contain("2.00").And.Contain("50%"));
        Assert.That(first.Contains("stalled, 1,000 cut episodes not charged"), Is.EqualTo(isEarlier));
        Assert.That(summary.Boards[0].Ranked[0].Legend, Is.EqualTo(isEarlier ? "staller [stalled]" : "staller"));
        Assert.That(EarlierRelease.Warnings(summary).Count(), Is.EqualTo(isEarlier ? 1 : 0));
    }

    private static FakeResults WithOwnLearner() => new(
        ("x", "best", Same(10)), ("x", "mine", Same(20)), ("x", "poor", Same(400)),
        ("y", "best", Same(10)), ("y", "mine", Same(80)), ("y", "poor", Same(400)));

    private static double[] Same(double regret, int runs = 100) => [.. Enumerable.Repeat(regret, runs)];
}
