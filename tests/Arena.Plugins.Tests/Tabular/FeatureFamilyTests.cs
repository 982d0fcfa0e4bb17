using Arena.Environments.TabularSuite;
using Arena.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Arena.Plugins.Tests.Tabular;

public sealed class FeatureFamilyTests
{
    private static readonly Dictionary<string, Func<int, SspModel>> Families = new()
    {
        ["linear"] = instance => LinearSsp.Build(new() { Instance = instance }),
        ["terrain"] = instance => Terrain.Build(new() { Instance = instance }),
        ["queues"] = instance => Queues.Build(new() { Instance = instance }),
        ["rooms"] = instance => Rooms.Build(new() { Instance = instance }),
        ["valley"] = instance => Valley.Build(new() { Instance = instance, Size = 40 }),
        ["switches"] = instance => Switches.Build(new() { Instance = instance }),
        ["eddies"] = instance => Eddies.Build(new() { Instance = instance }),
        ["mirror"] = instance => Mirror.Build(new() { Instance = instance }),
    };

    private static IEnumerable<string> Names => Families.Keys;

    [TestCaseSource(nameof(Names))]
    public void Each_instance_is_large_and_solvable_and_has_a_value_of_its_own(string family)
    {
        var models = Enumerable.Range(1, 4).Select(Families[family]).ToList();
        var solutions = models.ConvertAll(model => Solver.Solve(model));
        Assert.That(models.Select(model => model.Problem.StateCount), Is.All.AtLeast(1000));
        Assert.That(solutions.Select(solution => solution.Values.Max()), Is.All.InRange(1, 1000));
        Assert.That(solutions.Select(solution => solution.StartValue), Is.Unique);
    }

    [TestCase(0, true)]
    [TestCase(0.4, false)]
    public void Costs_and_transitions_are_linear_in_the_features_unless_blurred(double blur, bool isLinear)
    {
        var model = LinearSsp.Build(new() { States = 103, Blur = blur });
        var problem = model.Problem;
        var phi = Matrix<double>.Build.Dense(problem.PairCount, problem.PairFeatures!.Items.Length);

        // A column for each state, one for the goal, and one for the cost.
        var targets = Matrix<double>.Build.Dense(problem.PairCount, problem.StateCount + 2);
        var vector = new FeatureVector();
        var row = new double[phi.ColumnCount];
        for (var state = 0; state < problem.StateCount; state++)
        {
            for (var action = 0; action < problem.ActionCount(state); action++)
            {
                var pair = problem.Pair(state, action);
                problem.PairFeatures.Get(state, action, vector);
                vector.CopyTo(row);
                phi.SetRow(pair, row);
                targets[pair, problem.StateCount + 1] = problem.Costs[pair];
                for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                {
                    targets[pair, model.Successors[k]] += model.Probabilities[k];
                }
            }
        }

        var residual = ((phi * phi.QR().Solve(targets)) - targets).FrobeniusNorm();
        Assert.That(residual, isLinear ? Is.LessThan(1e-12) : Is.GreaterThan(0.1));
    }
}
