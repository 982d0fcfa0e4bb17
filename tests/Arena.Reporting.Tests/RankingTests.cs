using Arena.Reporting.Ranking;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Tests;

internal sealed class RankingTests
{
    [Test]
    public void Agents_that_the_runs_cannot_separate_keep_their_order_and_share_a_rank_in_JSON()
    {
        var board = BoardOf(new(
            ("e", "c", Repeated(7, 50, 51, 52, 53)),
            ("e", "a", Repeated(7, 1, 4, 2, 3)),
            ("e", "b", Repeated(7, 4, 1, 5, 2))));
        Assert.That(Ranks(board), Is.EqualTo("1? a, 2? b, 3 c"));
        Assert.That(board.Ranked.Select(row => row.Placing!.Rank), Is.EqualTo([1, 1, 3]));

        // The differences have mean 0.5 and variance 7. At 500 runs, 0.5 - 1.28 * 0.118 just exceeds the hypotenuse
        // of the margin 2.39 * 0.118 and the guard 3.7 * 25 / 500.
        Assert.That(Verdicts.Of(board), Does.Contain("lead over b is provisional").And.Contain("--runs 500 "));
    }

    [TestCase(2, "provisional")]
    [TestCase(90, "a rare costly one. In a typical run, a pays less than b. Ask for --runs 100 ")]
    [TestCase(100, "a wins")]
    public void A_lead_must_survive_the_costly_runs_that_could_have_been_missed(int runs, string verdict) =>
        Assert.That(
            Verdicts.Of(BoardOf(new(("e", "a", Repeated(runs, 1)), ("e", "b", Repeated(runs, 2))))),
            Does.Contain(verdict));

    [Test]
    public void A_winner_must_beat_every_rival_and_not_only_the_next() => Assert.That(
        Ranks(BoardOf(new(
            ("e", "a", Repeated(30, 10)), ("e", "b", Repeated(30, 30)), ("e", "c", [1500, .. Repeated(29, 0)])))),
        Does.StartWith("1? a"));

    [Test]
    public void Runs_are_paired_in_one_environment_but_not_across_two()
    {
        double[] first = Repeated(100, 10, 200, 30, 400), second = [.. first.Select(regret => regret + 10)];
        Assert.That(Ranks(BoardOf(new(("e", "a", first), ("e", "b", second)))), Is.EqualTo("1 a, 2 b"));
        var mixed = BoardOf(new(("positive", "a", first), ("ssp", "b", second)) { Together = true });
        Assert.That(Ranks(mixed), Is.EqualTo("1? a on positive, 2? b on ssp"));
        Assert.That(mixed.Ranked[0].Legend, Does.Contain("the whole flow vector"));
    }

    [Test]
    public void Failures_rank_below_those_that_finish_and_the_reference_has_no_rank() => Assert.That(
        Ranks(BoardOf(new(
            ("e", "dead", [double.NaN, double.NaN]),
            ("e", "flaky", [1, double.NaN]),
            ("e", "optimal", [0, 0]),
            ("e", "steady", [90, 99])))),
        Is.EqualTo("1 steady, 2 flaky, - optimal, - dead"));

    [Test]
    public void Linear_regret_has_exponent_one_and_is_still_being_paid()
    {
        var pairing = Summary.Of(new FakeResults(("e", "a", [4, 0]))).Pairings[0];
        Assert.That((pairing.Growth, pairing.StillPaying), Is.EqualTo((1.0, 0.5)));
    }

    [Test]
    public void Scores_weigh_a_family_as_one_environment_and_list_partial_entrants_last()
    {
        var overall = Summary.Of(new FakeResults(
            ("maze-1", "a", [1, 1]), ("maze-1", "b", [2, 2]), ("maze-1", "optimal", [0, 0]),
            ("maze-2", "a", [1, 1]), ("maze-2", "b", [8, 8]),
            ("river", "a", [9, 9]), ("river", "b", [1, 1]), ("river", "c", [1, 1]))).Across!.Rows;
        Assert.That(overall.Select(row => row.Agent), Is.EqualTo(["b", "a", "c"]));
        Assert.That(overall.Select(row => row.Ratio.Mean), Is.EqualTo(new[] { 2.0, 3, 1 }).Within(1e-12));
        Assert.That(overall.Select(row => row.Score.Mean), Is.EqualTo(new[] { 21 / 32.0, 5 / 9.0, 1 }).Within(1e-12));
    }

    [Test]
    public void Zero_regret_scores_one_and_a_failure_anywhere_ranks_last()
    {
        var overall = Summary.Of(new FakeResults(
            ("x", "a", [0, 0]), ("x", "b", [2, 2]), ("x", "c", [0, double.NaN]),
            ("y", "a", [4, 4]), ("y", "b", [2, 2]), ("y", "c", [1, 1]))).Across!.Rows;
        Assert.That(overall.Select(row => row.Agent), Is.EqualTo(["a", "b", "c"]));

        // No regret counts as the floor of 0.005.
        Assert.That(overall.Select(row => row.Score.Mean), Is.EqualTo(new[] { 0.625, 0.25125, 0.5 }).Within(1e-12));
    }

    [Test]
    public void With_no_model_agents_are_ranked_by_cost()
    {
        var table = BoardTables.Leaderboard(BoardOf(new(("e", "a", [1, 2])) { HasModel = false }), compact: false);
        Assert.That(TableText.Markdown(table), Does.Contain("ranked by cost").And.Not.Contain("regret"));
    }

    private static double[] Repeated(int times, params double[] regrets) =>
        [.. Enumerable.Repeat(regrets, times).SelectMany(values => values)];

    private static Board BoardOf(FakeResults results) => Summary.Of(results).Boards.Single();

    private static string Ranks(Board board) =>
        string.Join(", ", BoardTables.Leaderboard(board, compact: true).Rows.Select(row => $"{row[0]} {row[1]}"));
}
