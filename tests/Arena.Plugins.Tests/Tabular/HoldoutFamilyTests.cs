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
    public void No_policy_is_optimal_in_most_instances(string family)
    {
        var solutions = Enumerable.Range(0, 40).Select(instance => Solver.Solve(Families[family](instance))).ToList();
        var commonest = solutions.CountBy(solution => string.Concat(solution.Policy)).Max(policy => policy.Value);
        Assert.That(commonest, Is.InRange(1, 20));
    }

    /// <summary>A suite's families never change. Each mean is over the first 40 instances.</summary>
    [TestCase("collector", 11.0535)]
    [TestCase("treatment", 8.8939)]
    [TestCase("ridge", 22.2712)]
    [TestCase("charging", 12.6055)]
    [TestCase("duel", 9.6837)]
    [TestCase("workshop", 18.7571)]
    [TestCase("casino", 16.6426)]
    [TestCase("shunting", 3.1786)]
    [TestCase("wildfire", 11.0632)]
    [TestCase("pursuit", 2.8128)]
    [TestCase("fishery", 11.1972)]
    [TestCase("auction", 10.7025)]
    public void The_optimal_cost_has_not_moved_and_solves_Bellmans_equation(string family, double meanStartValue)
    {
        var models = Enumerable.Range(0, 40).Select(Families[family]).ToList();
        var solutions = models.ConvertAll(Solver.Solve);
        Assert.That(solutions.Average(solution => solution.StartValue), Is.EqualTo(meanStartValue).Within(1e-4));
        foreach (var (model, solution) in models.Zip(solutions))
        {
            var states = Enumerable.Range(0, model.Problem.StateCount);
            Assert.That(
                states.Select(state => Backup(model, solution, state)), Is.EqualTo(solution.Values).Within(1e-7));
        }
    }

    [Test]
    public void The_flight_off_the_ridge_is_worth_its_price_in_about_half_of_the_instances()
    {
        const int Instances = 100;
        var flights = Enumerable.Range(0, Instances).Count(k => Solver.Solve(Families["ridge"](k)).Policy[0] == 2);
        Assert.That(flights, Is.EqualTo(Instances / 2).Within(3 * Math.Sqrt(Instances / 4.0)));
    }

    private static double Backup(SspModel model, SspSolution solution, int state)
    {
        double ValueOf(int next) => next == model.Problem.Goal ? 0 : solution.Values[next];
        double Q(int pair) => model.Problem.Costs[pair] + Enumerable
            .Range(model.FirstOutcome[pair], model.FirstOutcome[pair + 1] - model.FirstOutcome[pair])
            .Sum(outcome => model.Probabilities[outcome] * ValueOf(model.Successors[outcome]));
        return Enumerable.Range(model.Problem.FirstPair[state], model.Problem.ActionCount(state)).Min(Q);
    }
}
