using System.Text.Json;
using Arena.Models.Solving;
using Arena.Solvers.OrTools;

namespace Arena.Models.Tests;

public sealed class SolverTests
{
    private static readonly SolveMethod[] Direct =
    [
        SolveMethod.ValueIteration,
        SolveMethod.QIteration,
        SolveMethod.LinearProgram,
    ];

    [Test]
    public void Every_known_value_is_found([Values] SolveMethod method)
    {
        foreach (
            var known in JsonSerializer
                .Deserialize<JsonElement>(File.ReadAllText(Repository.Case("expected.json")))
                .EnumerateObject()
        )
        {
            var model = ReaderTests.Read(Repository.Case(known.Name), []);
            var value = model is SspModel ssp
                ? Solver.Solve(ssp, By(method)).StartValue
                : Solver.Solve((PositiveModel)model, By(method)).StartValue;
            var expected =
                known.Value.ValueKind == JsonValueKind.Number ? known.Value.GetDouble() : double.PositiveInfinity;
            Assert.That(value, Is.EqualTo(expected).Within(1e-4).Percent, known.Name);
        }
    }

    [Test]
    public void The_methods_agree_on_random_SSPs_before_any_certification(
        [ValueSource(nameof(Direct))] SolveMethod method
    )
    {
        RandomModels.Ssp(freeShare: 0.3, leastStates: 1, maxStates: 6).ForAllModels(300, model =>
        {
            var exact = Solver.Solve(model);
            Assert.That(exact.ErrorBound, Is.LessThan(1e-9));
            var reduced = new SspReduction(model);
            var guess = SspGuess.Of(reduced.Equation, By(method))!;
            var byState = reduced.Unknowns.SkipLast(1).Select(k => k < 0 ? double.PositiveInfinity : guess[k]);
            Assert.That(byState, Is.EqualTo(exact.Values).Within(1e-6));
            Assert.That(Solver.Solve(model, By(method)).Values, Is.EqualTo(exact.Values).Within(1e-9));
        });
    }

    [Test]
    public void The_methods_agree_on_random_positive_systems_before_any_certification(
        [ValueSource(nameof(Direct))] SolveMethod method
    )
    {
        RandomModels.Positive.ForAllModels(200, model =>
        {
            Assert.That(
                new PositiveEquation(model).Approximate(By(method)),
                Is.EqualTo(Solver.Solve(model).Values).Within(1e-7)
            );
        });
    }

    /// <summary>
    /// A ring is left only through one rare exit. Iteration cannot settle that, and must not pass for solved.
    /// </summary>
    [TestCase(400, 1e-7)]
    [TestCase(100_000, 0.5)]
    public void A_long_ring_has_its_exact_value(int length, double exit)
    {
        var builder = new SspModelBuilder();
        for (var state = 1; state < length; state++)
        {
            builder.AddState().AddAction().AddOutcome(state, 1, 1);
        }

        builder.AddState().AddAction().AddOutcome(0, 1 - exit, 1).AddOutcome(SspModelBuilder.Goal, exit, 1);
        Assert.That(Solver.Solve(builder.Build()).StartValue, Is.EqualTo(length / exit).Within(1e-5).Percent);
    }

    [Test]
    public void Conversion_and_writing_keep_the_start_value()
    {
        using var scratch = new Scratch();
        RandomModels.Positive.ForAllModels(100, system =>
        {
            ModelFiles.Write(ModelConversion.ToSsp(system), scratch.PathOf("m.csv"));
            var ssp = (SspModel)ReaderTests.Read(scratch.PathOf("m.csv"), []);
            ModelFiles.Write(ModelConversion.ToPositive(ssp, new Warnings()), scratch.PathOf("m.json"));
            var back = (PositiveModel)ReaderTests.Read(scratch.PathOf("m.json"), []);
            double[] values = [Solver.Solve(ssp).StartValue, Solver.Solve(back).StartValue];
            Assert.That(values, Is.All.EqualTo(Solver.Solve(system).StartValue).Within(1e-8));
        });
    }

    [Test]
    public void A_column_above_one_is_rescaled()
    {
        var problem = new PositiveProblem(SparseMatrix.Identity(2), [0, 0], [1, 1], []);
        var system = new PositiveModel(problem, SparseMatrix.FromRows([0, 0], [3, 0.5]), new(2, 0, []), [2, 0]);
        Assert.That(Solver.Solve(ModelConversion.ToSsp(system)).StartValue, Is.EqualTo(2 * (1 + (3 * 2))).Within(1e-9));
    }

    [Test]
    public void What_has_no_exact_conversion_is_refused()
    {
        Assert.That(
            () => ModelConversion.ToSsp(ReaderTests.Read(Repository.Case("unstable-open-loop.json"), [])),
            Throws.TypeOf<InputException>().With.Message.Contains("unstable")
        );
    }

    internal static SolveOptions By(SolveMethod method) => new() { Method = method, LinearSolver = new GlopSolver() };

    internal static SolvedModel Solve(Model model, SolveOptions options) =>
        model is SspModel ssp ? new SspSolver(ssp, options) : new PositiveSolver((PositiveModel)model, options);
}
