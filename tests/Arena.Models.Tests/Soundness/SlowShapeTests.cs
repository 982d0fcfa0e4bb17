using Arena.Models.Solving;

namespace Arena.Models.Tests;

/// <summary>At these sizes, moving one state a round would pass the limit on rounds, or take minutes.</summary>
public sealed class SlowShapeTests
{
    private const int States = 20_000;

    [Test]
    public void A_walk_that_is_never_worth_stopping_is_followed_to_its_end() =>
        AssertSolved(LargeShapes.Of("stopping", States), (States + 1) / (4.0 * States));

    [Test]
    public void A_walk_is_stopped_beyond_the_right_border()
    {
        // With the cost 1 / k^2, going on from i states before the end is worth 1 - (1 - i / k)^2 up to i = k.
        const double Border = 7000;
        var values = Solver.Solve(SlowShapes.Stopping(States, 1 / (Border * Border))).Values;
        var expected = Enumerable.Range(0, States)
            .Select(state => 1 - Math.Pow(Math.Max(0, 1 - ((States - state) / Border)), 2));
        Assert.That(values, Is.EqualTo(expected).Within(1e-9));
    }

    [Test]
    public void A_free_walk_pays_only_its_last_step([Values(2, 40)] int loop) =>
        AssertSolved(SlowShapes.FreeWalk(States, loop), 3);

    [Test]
    public void A_gambler_who_may_be_ruined_leaves_at_once([Values(2, 40)] int loop) =>
        AssertSolved(SlowShapes.Ruin(States, loop), 7);

    [Test]
    public void Dead_ends_of_any_size_are_found_one_after_another_with_no_search_of_the_whole_model(
        [Values(2, 40, 1000)] int loop)
    {
        var model = SlowShapes.Ruin(States, loop);
        var entering = new EnteringPairs(model);
        var pruning = new Pruning(model, entering, [.. Enumerable.Repeat(true, model.Problem.PairCount)]);
        var doomed = new HashSet<int>();
        void Doom(int state)
        {
            foreach (var (pair, _) in doomed.Add(state) ? entering.Of(state) : [])
            {
                pruning.Remove(pair);
            }
        }

        Doom(States);
        pruning.ForEachClosedSet(closed => closed.ForEach(Doom));
        Assert.That(doomed.Order(), Is.EqualTo(Enumerable.Range(loop, States - loop + 1)));
    }

    [TestCase(0.5, 2)]
    [TestCase(1.5, double.PositiveInfinity)]
    public void Every_state_of_a_pipeline_has_the_value_of_its_end(double keptShare, double value) =>
        Assert.That(Solver.Solve(SlowShapes.Pipeline(States, keptShare)).Values, Is.All.EqualTo(value).Within(1e-9));

    private static void AssertSolved(Model model, double value)
    {
        var solution = Solver.Solve((SspModel)model);
        Assert.That(solution.ErrorBound, Is.InRange(0, 1e-6));
        Assert.That(solution.StartValue, Is.EqualTo(value).Within(1e-6).Percent);
    }
}
