using Arena.Reporting;
using Arena.Results;
using Arena.Tools.Comparing;

namespace Arena.Engine.Tests;

/// <summary>Joining results, borrowing runs, and showing a part of them.</summary>
public sealed class CompareTests
{
    private const string Grid = "{runs: 30, episodes: 100, environments: [gridworld], agents: [q-learning, random]}";

    [Test]
    public void Joined_results_have_the_numbers_of_one_tournament()
    {
        using var scratch = new Scratch();
        var whole = scratch.PlayHere(Grid);
        var (joined, comparer) = Compare(scratch, Grid.Replace(", random", ""),
            Grid.Replace("q-learning, ", "").Replace("[gridworld]", "[gridworld, chain]"));
        Assert.That(
            joined.Boards.Single().Comparisons[0].Difference, Is.EqualTo(whole.Boards[0].Comparisons[0].Difference));
        Assert.That(comparer.Notes, Is.EqualTo(["Left out chain: a has no such environment."]));
    }

    [Test]
    public void Runs_of_other_seeds_are_not_paired()
    {
        using var scratch = new Scratch();
        var (joined, comparer) = Compare(
            scratch, Grid.Replace(", random", ""),
                Grid.Replace("q-learning, ", "").Replace("runs: 30", "runs: 40, seed: 2"));
        var pair = joined.Boards[0].Comparisons[0];
        Assert.That(comparer.Unpaired, Is.EqualTo(["gridworld"]));
        Assert.That(
            (pair.First.Finished, pair.Second.Finished, joined.Progress.IsFinished), Is.EqualTo((30, 40, true)));
        Assert.That(pair.Difference,
            Is.EqualTo(Reporting.Statistics.Difference.Unpaired(pair.First.Values, pair.Second.Values)));
    }

    [TestCase("episodes: 100", "episodes: 50", "the number of episodes differs")]
    [TestCase("[gridworld]", "[{use: gridworld, with: {slip: 0.3}}]", "the option slip differs")]
    [TestCase("runs: 30", "runs: 30, vary: [unit]", "vary differs")]
    public void Another_problem_of_the_same_name_is_not_shared(string old, string now, string reason)
    {
        using var scratch = new Scratch();
        Assert.That(
            () => Compare(scratch, Grid, Grid.Replace(old, now)),
            Throws.TypeOf<InputException>().With.Message.Contains(reason));
    }

    [Test]
    public void Two_versions_are_told_apart_and_only_a_worse_later_one_is_a_regression()
    {
        using var scratch = new Scratch();
        var (joined, comparer) = Compare(
            scratch, Grid, Grid.Replace("q-learning", "{use: q-learning, with: {epsilon: 1, decay: 1}}"));
        Assert.That(comparer.Successions, Is.EqualTo([("q-learning@a", "q-learning@b")]));
        Assert.That(joined.Pairings, Has.Count.EqualTo(3));
        Assert.That(Regressions.Of(joined, "q-learning@a", "q-learning@b"), Has.One.Contains("on gridworld"));
        Assert.That(Regressions.Of(joined, "q-learning@b", "q-learning@a"), Is.Empty);
    }

    [Test]
    public void Runs_are_taken_from_another_folder_only_where_they_serve()
    {
        using var scratch = new Scratch();
        var changed = Grid.Replace("q-learning", "{use: q-learning, with: {epsilon: 0.1}}");
        scratch.Play(Grid, new() { Out = "theirs", Runs = 20 }).Expect(0);
        var played = scratch.Play(changed, new() { Reuse = [scratch.PathOf("theirs")] }).Expect(0);
        Assert.That(played.Error, Does.Contain("40 runs to play (20 already stored)").And.Contain("epsilon"));
        Assert.That(played.Numbers(), Is.EqualTo(scratch.Play(changed, new() { Out = "alone" }).Numbers()));
    }

    [Test]
    public void A_selection_shows_its_entrants_under_their_labels_beside_the_baseline()
    {
        using var scratch = new Scratch();
        var whole = scratch.PlayHere(Grid.Replace("q-learning", "{use: q-learning, grid: {epsilon: [0.1, 0.5]}}"));
        using var store = ResultStore.Open(scratch.PathOf("out"));
        var selection = new Selection(
            ["q-learning"], [], ["q-learning (epsilon=0.1)=Ours & co"], Baseline: "q-learning (epsilon=0.5)");
        var results = selection.Of(store.Latest);
        var summary = Summary.Of(results);
        var row = summary.Boards[0].Ranked.Single(standing => standing.Label == "Ours & co");
        Assert.That(summary.Pairings, Has.Count.EqualTo(2));
        Assert.That(
            Reporting.Tables.Baselines.Of(summary.Boards[0], row)!.Value.Difference.Mean,
            Is.EqualTo(whole.Pairings[0].Score.Mean - whole.Pairings[1].Score.Mean).Within(1e-9));

        Report.Write(results, summary, scratch.Root, new() { HidesTitles = true, RangeY = new(0, 70) });
        Assert.That(File.ReadAllText(scratch.PathOf("figures", "table-gridworld.tex")),
            Does.Contain(@"\label{tab:gridworld}").And.Contain(@"Ours \& co"));
        Assert.That(File.ReadAllText(scratch.PathOf("figures", "regret.svg")),
            Does.Contain("end\">70<").And.Not.Contain("end\">80<").And.Not.Contain("mean regret"));
    }

    private static (Summary Joined, Comparer Comparer) Compare(Scratch scratch, string first, string second)
    {
        scratch.Play(first, new() { Out = "a" }).Expect(0);
        scratch.Play(second, new() { Out = "b" }).Expect(0);
        using var a = ResultStore.Open(scratch.PathOf("a"));
        using var b = ResultStore.Open(scratch.PathOf("b"));
        var comparer = new Comparer([new("a", a.Latest), new("b", b.Latest)]);
        comparer.Write(scratch.PathOf("joined"), "arena compare a b");
        using var joined = ResultStore.Open(scratch.PathOf("joined"));
        return (Summary.Of(joined.Latest), comparer);
    }
}
