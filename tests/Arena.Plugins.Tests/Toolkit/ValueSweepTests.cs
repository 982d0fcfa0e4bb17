using Arena.Environments.Positive;
using Arena.Models;
using Arena.Toolkit;

namespace Arena.Plugins.Tests.Toolkit;

public sealed class ValueSweepTests
{
    private static readonly PositiveModel Example = PaperExample.Model;

    [Test]
    public void The_first_sweep_moves_p_to_the_state_costs()
    {
        var sweep = new ValueSweep(Example.Problem, ExactEstimate());
        Assert.That(sweep.Next(), Is.EqualTo(1.5));
        Assert.That(sweep.TotalMove, Is.EqualTo(4.5));
        Assert.That(sweep.P.ToArray(), Is.All.EqualTo(1.5));
    }

    [Test]
    public void Sweeps_of_an_exact_estimate_reach_the_solution()
    {
        var sweep = new ValueSweep(Example.Problem, ExactEstimate());
        for (var count = 0; count < 100; count++)
        {
            sweep.Next();
        }

        var solution = Solver.Solve(Example);
        Assert.That(sweep.P.ToArray(), Is.EqualTo(solution.Values).Within(1e-9));
        Assert.That(sweep.Q.ToArray(), Is.EqualTo(solution.Q).Within(1e-9));
        Assert.That(sweep.Gain.ToArray(), Is.EqualTo(solution.Gain));
        Assert.That(sweep.Lead, Is.EqualTo(1 / 6.0).Within(1e-9));
    }

    [Test]
    public void A_NaN_in_any_entry_of_p_is_reported([Range(0, 2)] int entry)
    {
        var sweep = new ValueSweep(Example.Problem, ExactEstimate());
        sweep.P[entry] = double.NaN;
        Assert.That(sweep.Next(), Is.NaN);
        Assert.That(sweep.TotalMove, Is.NaN);
    }

    /// <summary>An infinite entry of the estimate times p = 0 is NaN, in that entry of q and in no other.</summary>
    [Test]
    public void A_NaN_in_any_single_entry_of_q_is_reported([Range(0, 6)] int entry)
    {
        var estimate = new LeastSquares(3, 7, forgetting: 1, regularization: 1e-12);
        estimate.Regressor[entry] = 1e-6;
        estimate.Update([1e303, 0, 0]);
        var sweep = new ValueSweep(Example.Problem, estimate);
        var move = sweep.Next();
        Assert.That(sweep.Q.ToArray().Select(double.IsNaN), Is.EqualTo(Enumerable.Range(0, 7).Select(k => k == entry)));
        Assert.That(move, Is.NaN);
        Assert.That(sweep.TotalMove, Is.NaN);
    }

    [TestCase(2, 7)]
    [TestCase(3, 6)]
    public void An_estimate_of_the_wrong_shape_is_refused(int outputs, int regressors) =>
        Assert.That(
            () => new ValueSweep(Example.Problem, new(outputs, regressors, 1, 1)), Refuses.Argument("estimate"));

    private static LeastSquares ExactEstimate()
    {
        var estimate = new LeastSquares(3, 7, forgetting: 1, regularization: 1e-12);
        var next = new double[3];
        for (var k = 0; k < 7; k++)
        {
            estimate.Regressor.Clear();
            estimate.Regressor[k] = 1;
            Example.Advance(estimate.Regressor[..3], estimate.Regressor[3..], next);
            estimate.Update(next);
        }

        return estimate;
    }
}
