using Arena.Environments.Tabular;
using Arena.Models;

namespace Arena.Plugins.Tests.Tabular;

internal sealed class TabularEnvironmentTests
{
    [Test]
    public void The_default_gridworld_has_the_published_value() =>
        Assert.That(Value(Gridworld.Build(new(), new Warnings())), Is.EqualTo(6.036476).Within(1e-6));

    /// <summary>Appendix J of the UC-SSP paper gives these values, cut to the digits shown.</summary>
    [TestCase(1, 5.3, 0.1)]
    [TestCase(0.5, 2.66, 0.01)]
    [TestCase(0.1, 0.55, 0.01)]
    [TestCase(0.01, 0.07, 0.01)]
    [TestCase(0.001, 0.02, 0.01)]
    public void A_sand_pit_between_absorbing_walls_has_the_published_value(double cost, double value, double digit)
    {
        var options = new GridworldOptions { Slip = 0.05, AbsorbingWalls = true, Pit = [2, 2], StepCost = cost };
        Assert.That(Value(Gridworld.Build(options, new Warnings())), Is.EqualTo(value).Within(digit));
    }

    [TestCase(false, 4)]
    [TestCase(true, 1)]
    public void An_action_towards_an_absorbing_wall_does_not_slip(bool absorbing, int outcomes)
    {
        var model = Gridworld.Build(new() { AbsorbingWalls = absorbing }, new Warnings());
        Assert.That(model.FirstOutcome[1], Is.EqualTo(outcomes));
    }

    [Test]
    public void A_pit_must_be_an_open_cell()
    {
        Assert.That(new GridworldOptions { Pit = [2] }.Validate(), Is.Not.Empty);
        Assert.Throws<InputException>(() => Gridworld.Build(new() { Pit = [4, 1] }, new Warnings()));
        Assert.Throws<InputException>(() => Gridworld.Build(new() { Pit = [3, 4] }, new Warnings()));
    }

    // Sutton and Barto's cliff and windy grids, and a detour around a wall from two starts.
    [TestCase("............ ............ ............ SCCCCCCCCCCG", 13)]
    [TestCase("0001112210 0001112210 0001112210 S001112G10 0001112210 0001112210 0001112210", 15)]
    [TestCase("S#G S..", 3.5)]
    public void A_map_without_slips_costs_its_shortest_path(string map, double steps)
    {
        using var scratch = new Scratch();
        var file = new FileInfo(scratch.Write("map.txt", map.Replace(' ', '\n')));
        Assert.That(
            Value(Gridworld.Build(new() { Map = file, Slip = 0 }, new Warnings())), Is.EqualTo(steps).Within(1e-9));
    }

    [Test]
    public void A_size_beyond_the_limit_is_refused_before_building()
    {
        Assert.That(new GridworldOptions { Rows = 100_000, Columns = 100_000 }.Validate(), Is.Not.Empty);
        Assert.That(new RandomSspOptions { States = 1_000_000 }.Validate(), Is.Not.Empty);
        Assert.That(new RandomSspOptions { States = 1_000_000, Branching = 3 }.Validate(), Is.Empty);
    }

    [Test]
    public void The_instance_alone_picks_a_generated_model()
    {
        Func<int, SspModel>[] families =
        [
            instance => RandomSsp.Build(new() { Instance = instance }),
            instance => RandomSsp.Build(new() { Instance = instance, Branching = 2, Gap = 0.1, UnevenActions = true }),
            instance => Routing.Build(new() { Instance = instance }, new Warnings()),
        ];
        foreach (var family in families)
        {
            var value = Value(family(1));
            Assert.That(Value(family(1)), Is.EqualTo(value).And.Not.EqualTo(Value(family(2))).And.LessThan(1000));
        }
    }

    [Test]
    public void Walking_the_chain_is_cheaper_than_quitting()
    {
        Assert.That(Value(Chain.Build(new() { Length = 20, Slip = 0 })), Is.EqualTo(20).Within(1e-9));
        Assert.That(Value(Chain.Build(new() { Length = 20, Slip = 0.3 })), Is.InRange(20, 50));
    }

    [TestCase(TrackLayout.Bend, 100, 999)]
    [TestCase(TrackLayout.Hairpin, 1000, 9999)]
    public void A_bundled_track_can_be_finished(TrackLayout layout, int leastStates, int maxStates)
    {
        var model = Racetrack.Build(new() { Layout = layout }, new Warnings());
        Assert.That(model.Problem.StateCount, Is.InRange(leastStates, maxStates));
        Assert.That(Value(model), Is.InRange(4, 30));
    }

    [Test]
    public void A_route_avoids_a_short_link_that_often_fails()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("links.csv", "From;To;Cost;Failure\na;c;1;90%\na;b;1,5;0\nb;c;1;0,5\n");
        var model = Routing.Build(new() { Network = new(file), Goal = ["c"] }, new Warnings());
        Assert.That(Value(model), Is.EqualTo(3.5).Within(1e-9));
    }

    [TestCase("links.csv", "from,to,cost\na,b,1\na,b,2\nb,c,1\n")]
    [TestCase("links.edges", "a b 1\na b 2\nb c 1\n")]
    public void A_network_has_the_features_beside_it_which_are_an_input_of_its_runs(string name, string text)
    {
        using var scratch = new Scratch();
        var table = scratch.Write("links.features.csv", "state,action,km\na,to b,4\na,to b (2),9\nb,to c,5\n");
        var options = new RoutingOptions { Network = new(scratch.Write(name, text)) };
        var vector = new FeatureVector();
        Routing.Build(options, new Warnings()).Problem.PairFeatures!.Get(0, 1, vector);
        Assert.That(vector.Dot([1]), Is.EqualTo(9));
        Assert.That(options.OtherFiles.Select(file => file.FullName), Is.EqualTo([table]));
    }

    private static double Value(SspModel model) => Solver.Solve(model).StartValue;
}
