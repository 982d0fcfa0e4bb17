namespace Arena.Models.Tests;

public sealed class FreeLoopTests
{
    [Test]
    public void Conversion_keeps_the_value_of_every_start_among_free_loops()
    {
        const int States = 6;
        var random = new RandomSource(1);
        var merges = 0;
        for (var trial = 0; trial < 300; trial++)
        {
            var ssp = RandomModel(random, States, start: trial % States);
            var system = ModelConversion.ToPositive(ssp, new Warnings());
            merges += system.Problem.StateCount < States ? 1 : 0;
            Assert.That(Solver.Solve(system).StartValue, Is.EqualTo(Solver.Solve(ssp).StartValue).Within(1e-7));
        }

        Assert.That(merges, Is.InRange(30, 270));
    }

    [Test]
    public void A_free_circle_that_leaks_is_no_loop()
    {
        var builder = new SspModelBuilder();
        builder.AddState().AddAction().AddOutcome(1, 1, 0).AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1);
        builder.AddState().AddAction().AddOutcome(0, 0.5, 0).AddOutcome(2, 0.5, 0);
        builder.AddState().AddAction().AddOutcome(SspModelBuilder.Goal, 1, 9);
        var system = ModelConversion.ToPositive(builder.Build(), new Warnings());
        Assert.That(Solver.Solve(system).Values, Is.EqualTo((double[])[1, 5, 9]).Within(1e-9));
    }

    [Test]
    public void A_free_loop_with_no_way_out_is_no_shortcut()
    {
        var builder = new SspModelBuilder();
        builder.AddState().AddAction().AddOutcome(1, 1, 1).AddAction().AddOutcome(SspModelBuilder.Goal, 1, 7);
        builder.AddState().AddAction().AddOutcome(1, 1, 0);
        var system = ModelConversion.ToPositive(builder.Build(), new Warnings());
        Assert.That(Solver.Solve(system).Values, Is.EqualTo((double[])[7, double.PositiveInfinity]));
    }

    /// <summary>Each state has a way out at a random price, and two random moves that may be free.</summary>
    private static SspModel RandomModel(RandomSource random, int states, int start)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < states; state++)
        {
            builder.AddState();
            builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1 + random.Next(20));
            builder.AddAction().AddOutcome(random.Next(states), 1, random.Next(2));
            var cost = random.Next(2);
            builder.AddAction().AddOutcome(random.Next(states), 0.5, cost).AddOutcome(random.Next(states), 0.5, cost);
        }

        return builder.Build([(start, 1.0)], new());
    }
}
