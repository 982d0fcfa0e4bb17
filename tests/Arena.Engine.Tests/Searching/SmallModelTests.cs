using Arena.Tools.Searching;

namespace Arena.Engine.Tests;

/// <summary>The models of arena search: how they are drawn, shrunk and given a twin.</summary>
public sealed class SmallModelTests
{
    private static readonly SearchSettings Bounds = new() { MinCost = 0, MaxCost = 60, MinChance = 0.04m };
    private static readonly ModelSpace Space = new(Bounds);

    [Test]
    public void Drawn_changed_and_shrunk_models_keep_to_the_bounds()
    {
        var random = new RandomSource(1);
        var simplifications = new Simplifications(Space);
        foreach (var drawn in Drawn(40))
        {
            foreach (var model in simplifications.Of(drawn).Append(drawn).Append(Space.Mutate(drawn, random)))
            {
                var actions = model.States.SelectMany(state => state).ToList();
                Assert.That(model.Goal, Is.InRange(1, Bounds.States), model.Csv);
                Assert.That(model.States.Select(state => state.Length), Is.All.InRange(1, Bounds.Actions), model.Csv);
                Assert.That(actions.Select(action => action.Cost), Is.All.InRange(0m, 60m), model.Csv);
                Assert.That(actions.Select(action => action.Chances.Sum()), Is.All.EqualTo(1m), model.Csv);
                Assert.That(
                    actions.SelectMany(action => action.Chances), Is.All.EqualTo(0m).Or.InRange(0.04m, 1m), model.Csv);
            }
        }
    }

    [Test]
    public void Shrinking_ends_on_one_state_with_two_actions()
    {
        var simplifications = new Simplifications(Space);
        SmallModel Smallest(SmallModel model) => simplifications.Of(model) is [var first, ..] ? Smallest(first) : model;
        var sizes = Drawn(30).Select(Smallest).Select(model => (model.Goal, model.Pairs.Count())).ToList();
        Assert.That(sizes.Count(size => size == (1, 2)), Is.InRange(27, 30));
    }

    [Test]
    public void A_twin_differs_in_the_chances_of_one_action_and_makes_a_wrong_one_the_only_optimal_one()
    {
        var twins = new Twins(Space);
        var pairs = Drawn(40).Select(model => (Model: model, Twin: twins.Of(model, _ => 0)!))
            .Where(pair => pair.Twin is not null).ToList();
        Assert.That(pairs, Has.Count.InRange(20, 40));
        foreach (var (model, (twin, wrong, changed)) in pairs)
        {
            Assert.That(twin.With(changed, model[changed]).Csv, Is.EqualTo(model.Csv));
            Assert.That(twin[changed].Cost, Is.EqualTo(model[changed].Cost));
            Assert.That(model.IsOptimal(wrong), Is.False);
            Assert.That(
                twin.Pairs.Where(pair => pair.State == wrong.State && twin.IsOptimal(pair)), Is.EqualTo([wrong]));
        }
    }

    /// <summary>
    /// Buying costs 4 times as much as digging. At 0.0005, digging costs twice as much as buying or more.
    /// </summary>
    [Test]
    public void The_twin_of_a_long_shot_is_one_that_clearly_does_not_pay()
    {
        var model = new SmallModel([[new(1, [0.995m, 0.005m]), new(800, [0, 1])]]);
        var twin = new Twins(new(new() { MinChance = 0.0001m })).For(model, wrong: (0, 1))!;
        Assert.That(twin.Model[(0, 0)].Chances, Is.EqualTo(new[] { 0.9995m, 0.0005m }));
    }

    [Test]
    public void A_model_whose_actions_are_equally_good_has_no_twin() =>
        Assert.That(new Twins(Space).Of(new([[new(1, [0.5m, 0.5m]), new(2, [0, 1])]]), _ => 0), Is.Null);

    private static List<SmallModel> Drawn(int count)
    {
        var random = new RandomSource(2);
        return [.. Enumerable.Range(0, count).Select(_ => Space.Draw(random))];
    }
}
