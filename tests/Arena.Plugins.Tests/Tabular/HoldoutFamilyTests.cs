using Arena.Environments.TabularSuite;
using Arena.Models;

namespace Arena.Plugins.Tests.Tabular;

public sealed class HoldoutFamilyTests
{
    private static readonly Dictionary<string, Func<int, SspModel>> Families = new()
    {
        ["collector"] = instance => Collector.Build(new() { Instance = instance }),
        ["treatment"] = instance => Treatment.Build(new() { Instance = instance }),
        ["ridge"] = instance => Ridge.Build(new() { Instance = instance }),
        ["charging"] = instance => Charging.Build(new() { Instance = instance }),
        ["duel"] = instance => Duel.Build(new() { Instance = instance }),
        ["workshop"] = instance => Workshop.Build(new() { Instance = instance }),
        ["casino"] = instance => Casino.Build(new() { Instance = instance }),
        ["shunting"] = instance => Shunting.Build(new() { Instance = instance }),
        ["wildfire"] = instance => Wildfire.Build(new() { Instance = instance }),
        ["pursuit"] = instance => Pursuit.Build(new() { Instance = instance }),
        ["fishery"] = instance => Fishery.Build(new() { Instance = instance }),
        ["auction"] = instance => Auction.Build(new() { Instance = instance }),
    };

    private static IEnumerable<string> Names => Families.Keys;

    [TestCaseSource(nameof(Names))]
    public void Every_instance_is_solvable_and_no_policy_is_optimal_in_most(string family)
    {
        var solutions = Enumerable.Range(0, 40).Select(instance => Solver.Solve(Families[family](instance))).ToList();
        Assert.That(solutions.Select(solution => solution.Values.Max()), Is.All.InRange(1, 200));
        var commonest = solutions.CountBy(solution => string.Concat(solution.Policy)).Max(policy => policy.Value);
        Assert.That(commonest, Is.InRange(1, 20));
    }

    [Test]
    public void The_flight_off_the_ridge_is_worth_its_price_in_about_half_of_the_instances()
    {
        const int Instances = 100;
        var flights = Enumerable.Range(0, Instances).Count(k => Solver.Solve(Families["ridge"](k)).Policy[0] == 2);
        Assert.That(flights, Is.EqualTo(Instances / 2).Within(3 * Math.Sqrt(Instances / 4.0)));
    }
}
