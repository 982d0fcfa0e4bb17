using Arena.Models.Solving;

namespace Arena.Models.Tests;

public sealed class RoutingTests
{
    private const int Cases = 2000;

    /// <summary>Ten times the limit on rounds of policies.</summary>
    private const int States = 20_000;

    [Test]
    public void What_its_SSP_proves_infinite_in_a_hard_positive_system_is_so()
    {
        var proved = 0;
        HardModels.Positive.ForAllModels(Cases, model =>
        {
            var columns = new ModelColumns(model);
            var equation = new FlowEquation(model, columns);
            if (new Routing(model.Problem, columns, equation).Solve() is not null)
            {
                proved += equation.IsInfinite.Contains(true) ? 1 : 0;
                Assert.That(equation.IsInfinite, Is.EqualTo(BruteForce.Values(model).Select(value => value is null)));
            }
        });
        Assert.That(proved, Is.InRange(0.02 * Cases, 0.2 * Cases));
    }

    [Test]
    public void A_positive_system_that_only_routes_has_the_values_of_its_SSP([Values("river", "ruin")] string shape)
    {
        var ssp = shape == "river" ? SlowShapes.River(States) : SlowShapes.Ruin(States);
        var solution = Solver.Solve(ModelConversion.ToPositive(ssp, new Warnings()));
        Assert.That(solution.ErrorBound, Is.InRange(0, 1e-6));
        Assert.That(solution.StartValue, Is.EqualTo(shape == "river" ? (2 * States) - 1 : 7).Within(1e-6));
        Assert.That(solution.Values, Is.EqualTo(Solver.Solve(ssp).Values).Within(1e-6).Percent);
    }
}
