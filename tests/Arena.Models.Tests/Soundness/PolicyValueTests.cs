using Arena.Models.Solving;
using CsCheck;

namespace Arena.Models.Tests;

/// <summary>The cost of a given policy, against exact fractions.</summary>
public sealed class PolicyValueTests
{
    [Test]
    public void A_policy_of_an_SSP_has_its_exact_cost_or_is_improper([Values(0, 0.4)] double freeShare)
    {
        var improper = 0;
        var cases = Gen.Select(RandomModels.Ssp(freeShare, 1, 6), Gen.Int[0, 5].Array[6]);
        cases.ForAllModels(count: 300, found =>
        {
            var (model, draws) = found;
            int[] policy = [.. Enumerable.Range(0, model.Problem.StateCount)
                .Select(state => draws[state] % model.Problem.ActionCount(state))];
            var exact = BruteForce.ValuesOf(model, policy)[0]?.ToDouble() ?? double.PositiveInfinity;
            Assert.That(CostOf(model, policy), Is.EqualTo(exact).Within(1e-8).Percent);
            improper += double.IsInfinity(exact) ? 1 : 0;
        });
        Assert.That(improper, Is.InRange(30, 270));
    }

    /// <summary>
    /// A walk from one end of a line of n states takes n (n + 1) steps.
    /// </summary>
    [Test]
    public void A_long_random_walk_has_its_exact_length([Values(100, 3000)] int length)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < length; state++)
        {
            builder.AddState().AddAction().AddOutcome(Math.Max(0, state - 1), 0.5, 1)
                .AddOutcome(state + 1 < length ? state + 1 : SspModelBuilder.Goal, 0.5, 1);
        }

        Assert.That(CostOf(builder.Build(), new int[length]), Is.EqualTo(length * (length + 1.0)).Within(1e-8).Percent);
    }

    /// <summary>From the far end, a walk that goes on with the chance 0.2 takes about 4^n * 20 / 9 steps.</summary>
    [TestCase(100, false)]
    [TestCase(1000, true)]
    public void A_drift_away_from_the_goal_is_solved_in_a_small_model_and_never_arrives_in_a_large(
        int length, bool isLarge)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < length; state++)
        {
            builder.AddState().AddAction().AddOutcome(Math.Max(0, state - 1), 0.8, 1)
                .AddOutcome(state + 1 < length ? state + 1 : SspModelBuilder.Goal, 0.2, 1);
        }

        var expected = isLarge ? double.PositiveInfinity : Math.Pow(4, length) * 20 / 9;
        Assert.That(CostOf(builder.Build(), new int[length]), Is.EqualTo(expected).Within(1e-8).Percent);
    }

    [Test]
    public void A_gain_has_its_exact_cost() =>
        Gen.Select(RandomModels.Positive, Gen.Int[0, 5].Array[4]).ForAllModels(count: 100, found =>
        {
            var (model, draws) = found;
            var first = model.Problem.FirstInput;
            int[] gain =
                [.. first.Zip(first.Skip(1), (start, end) => end - start + 1).Zip(draws, (n, draw) => draw % n)];
            var shares = new double[model.Problem.InputCount];
            model.Problem.WritePolicy(gain, shares);
            Assert.That(
                Solver.Solve(GainLoop.Close(model, shares)).Values,
                Is.EqualTo(BruteForce.ValuesOf(model, gain).Select(value => value!.ToDouble())).Within(1e-8).Percent);
        });

    private static double CostOf(SspModel model, int[] policy)
    {
        var weights = new double[model.Problem.PairCount];
        model.Problem.WritePolicy(state => policy[state], weights);
        var chain = new PolicyChain(model, weights, [0]);
        return chain.IsProper() ? chain.Totals(pair => model.Problem.Costs[pair], new double[policy.Length])[0]
            : double.PositiveInfinity;
    }
}
