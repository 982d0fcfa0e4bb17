using Arena.Toolkit;
using CsCheck;

namespace Arena.Engine.Tests;

/// <summary>Solves each view of small random models by plain methods, apart from the engine's own test.</summary>
public sealed class ViewPropertyTests
{
    /// <summary>Chains of these models mix in tens of steps, so this many doublings leave no error.</summary>
    private const int Squarings = 30;

    private static readonly Gen<SspModel> Models = Gen.ULong.Select(seed => Draw(new(seed)));

    [Test]
    public void The_policy_of_least_average_cost_is_the_SSPs() => Models.ForAll(60, model =>
    {
        var view = ViewOf(model, ViewKind.Continuing);
        var optimum = Policies(model).Min(policy => CostOf(model, policy));
        Assert.That(view.KeepsOptimum, Is.True);
        foreach (var rest in new[] { view.Horizon / 2, view.Horizon })
        {
            var best = Policies(model).MinBy(policy => AverageCostOf(model, policy, rest))!;
            Assert.That(CostOf(model, best), Is.InRange(optimum, 1.01 * optimum));
        }
    });

    [Test]
    public void The_best_policy_of_a_horizon_is_the_SSPs() => Models.ForAll(60, model =>
    {
        var view = ViewOf(model, ViewKind.Horizon);
        var optimum = Policies(model).Min(policy => CostOf(model, policy));
        Assert.That(view.KeepsOptimum, Is.True);
        foreach (var steps in new[] { view.Horizon / 2, view.Horizon })
        {
            Assert.That(CostOf(model, FirstActions(model, steps)), Is.InRange(optimum, 1.01 * optimum));
        }
    });

    [Test]
    public void The_uniform_view_has_the_costs_of_the_SSP_and_no_others() => Models.ForAll(60, model =>
    {
        var shown = ViewOf(model, ViewKind.Uniform).Problem;
        var real = model.Problem;
        for (var state = 0; state < real.StateCount; state++)
        {
            Assert.That(shown.ActionCount(state), Is.EqualTo(shown.ActionCount(0)));
            Assert.That(
                shown.Costs[shown.FirstPair[state]..shown.FirstPair[state + 1]].Distinct(),
                Is.EqualTo(real.Costs[real.FirstPair[state]..real.FirstPair[state + 1]]));
        }
    });

    /// <summary>Without a rest, many of these models have another optimum, so the property above is not idle.</summary>
    [Test]
    public void A_rest_that_is_too_short_is_found_out()
    {
        var misled = 0;
        for (ulong seed = 0; seed < 200; seed++)
        {
            var model = Draw(new(seed));
            var best = Policies(model).MinBy(policy => AverageCostOf(model, policy, rest: 1))!;
            if (CostOf(model, best) > 1.01 * Policies(model).Min(policy => CostOf(model, policy)))
            {
                misled++;
                Assert.That(ViewOf(model, ViewKind.Continuing, horizon: 1).KeepsOptimum, Is.False);
            }
        }

        Assert.That(misled, Is.InRange(20, 180));
    }

    private static View ViewOf(SspModel model, ViewKind kind, int? horizon = null)
    {
        using var run = TabularRun.Of(random => new Played(model, random));
        run.ShowThrough(new(kind, horizon));
        return run.View!;
    }

    /// <summary>Costs span two decades. Each first action may arrive, and any other may only loop.</summary>
    private static SspModel Draw(RandomSource random)
    {
        var states = random.Next(1, 5);
        var builder = new SspModelBuilder();
        for (var state = 0; state < states; state++)
        {
            builder.AddState();
            for (int action = 0, count = random.Next(1, 4); action < count; action++)
            {
                var cost = Math.Pow(10, 2 * random.NextDouble());
                var chance = 0.1 + (0.8 * random.NextDouble());
                builder.AddAction()
                    .AddOutcome(action == 0 ? SspModelBuilder.Goal : random.Next(-1, states), chance, cost)
                    .AddOutcome(random.Next(states), 1 - chance, cost);
            }
        }

        return builder.Build();
    }

    private static IEnumerable<int[]> Policies(SspModel model) =>
        Enumerable.Range(0, model.Problem.StateCount).Aggregate(
        (IEnumerable<int[]>)[[]],
        (starts, state) => starts.SelectMany(
            _ => Enumerable.Range(0, model.Problem.ActionCount(state)), (start, action) => (int[])[.. start, action]));

    private static double Expected(SspModel model, int pair, Func<int, double> value) =>
        Enumerable.Range(model.FirstOutcome[pair], model.FirstOutcome[pair + 1] - model.FirstOutcome[pair])
            .Sum(k => model.Probabilities[k] * value(model.Successors[k]));

    private static int[] FirstActions(SspModel model, int steps)
    {
        var problem = model.Problem;
        var values = new double[problem.StateCount + 1];
        var actions = new int[problem.StateCount];
        for (var step = 0; step < steps; step++)
        {
            var later = values.ToArray();
            for (var state = 0; state < actions.Length; state++)
            {
                (values[state], actions[state]) = Enumerable.Range(0, problem.ActionCount(state)).Min(action =>
                {
                    var pair = problem.Pair(state, action);
                    return (problem.Costs[pair] + Expected(model, pair, next => later[next]), action);
                });
            }
        }

        return actions;
    }

    private static double CostOf(SspModel model, int[] policy) => TotalOf(model, policy, leavesGoal: 0);

    private static double AverageCostOf(SspModel model, int[] policy, int rest) =>
        Math.ScaleB(TotalOf(model, policy, leavesGoal: 1.0 / rest), -Squarings);

    /// <summary>The expected cost of 2^30 steps from the start.</summary>
    private static double TotalOf(SspModel model, int[] policy, double leavesGoal)
    {
        var goal = policy.Length;
        int[] all = [.. Enumerable.Range(0, goal + 1)];
        double Chance(int from, int to) => from < goal
            ? Expected(model, model.Problem.Pair(from, policy[from]), next => next == to ? 1 : 0)
            : (to == 0 ? leavesGoal : 0) + (to == goal ? 1 - leavesGoal : 0);
        var chances = Array.ConvertAll(all, from => Array.ConvertAll(all, to => Chance(from, to)));
        var totals = Array.ConvertAll(
            all, state => state < goal ? model.Problem.Costs[model.Problem.Pair(state, policy[state])] : 0);
        for (var k = 0; k < Squarings; k++)
        {
            var (step, sum) = (chances, totals);
            totals = Array.ConvertAll(all, from => sum[from] + all.Sum(to => step[from][to] * sum[to]));
            chances = Array.ConvertAll(
                all, from => Array.ConvertAll(all, to => all.Sum(via => step[from][via] * step[via][to])));
        }

        return totals[0];
    }

    private sealed class Played(SspModel model, RandomSource random) : SspEnvironment(model, new(), random);
}
