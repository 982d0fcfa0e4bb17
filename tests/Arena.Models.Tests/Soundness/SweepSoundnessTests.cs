using Arena.Models.Solving;

namespace Arena.Models.Tests;

/// <summary>
/// The proofs from sweeps alone serve large models, and are tried here on small ones with exact values.
/// </summary>
public sealed class SweepSoundnessTests
{
    private const int Cases = 400;

    /// <summary>The rounding of an SSP's probabilities, which its solver bounds apart.</summary>
    private const double Rounding = 1e-15;

    [Test]
    public void What_sweeps_prove_of_a_hard_positive_system_is_true()
    {
        var proved = 0;
        HardModels.Positive.ForAllModels(Cases, model =>
        {
            var columns = new ModelColumns(model);
            var equation = new FlowEquation(model, columns);
            var deficit = Positivity.Require(model.Problem, columns);
            if (new FlowSweeps(model.Problem, columns, equation, deficit).Solve() is { } optimum)
            {
                proved++;
                var exact = BruteForce.Values(model);
                Assert.That(equation.IsInfinite, Is.EqualTo(exact.Select(value => value is null)));
                AssertBounds(optimum, exact.Index());
            }
        });
        Assert.That(proved, Is.InRange(0.1 * Cases, 0.9 * Cases));
    }

    [Test]
    public void What_sweeps_prove_of_a_hard_SSP_is_true([Values] bool byCosts)
    {
        var proved = 0;
        HardModels.Ssp.ForAllModels(Cases, model =>
        {
            var reduction = new SspReduction(model);
            var sweeps = new OutwardIteration(reduction.Equation);
            sweeps.Pass();
            var bound = new SweepBound(reduction.Equation, sweeps.Values, sweeps.Policy);
            if ((byCosts ? bound.ByCosts() : bound.ByValues()) is { Values.Length: > 0 } optimum)
            {
                proved++;
                AssertBounds(optimum, reduction.Unknowns.Zip(BruteForce.Values(model)));
            }
        });
        Assert.That(proved, Is.InRange(0.1 * Cases, 0.9 * Cases));
    }

    private static void AssertBounds(Optimum optimum, IEnumerable<(int Unknown, Fraction? Value)> exact)
    {
        var solved = exact.Where(one => one.Value is not null && one.Unknown < optimum.Values.Length);
        foreach (var (unknown, value) in solved)
        {
            var found = optimum.Values[unknown].Rounded;
            var error = Math.Abs((found - value!).ToDouble());
            Assert.That(error, Is.AtMost(optimum.Errors![unknown] + (Rounding * found)));
        }
    }
}
