using Arena.Models;
using Arena.Toolkit;
using CsCheck;

namespace Arena.Engine.Tests;

/// <summary>
/// Random SSPs in which action 0 waits, free or cheaply. In each state the last action leads towards the goal.
/// </summary>
internal static class LoopModels
{
    public const int Wait = 0;

    /// <summary>The last action of every state may reach the goal.</summary>
    public static Gen<SspModel> WithExits { get; } =
        from states in Gen.Int[1, 5]
        from wait in OneOf(0, 1e-9, 1e-4, 0.05)
        from moves in Move(states).Array[1, 3].Array[states]
        select Build(moves, wait);

    /// <summary>Free keys, of which a wrong one leads back to the start. Random play seldom gets through.</summary>
    public static Gen<SspModel> Locks { get; } =
        Gen.Select(Gen.Int[3, 8], Gen.Int[1, 3], OneOf(0, 1, 50)).Select(Lock);

    /// <summary>Each state has a risk of a trap, which only giving up leaves.</summary>
    public static Gen<SspModel> DeadEnds { get; } =
        Gen.Select(Gen.Int[1, 4], OneOf(0, 1), OneOf(0.5, 30)).Select(DeadEnd);

    public static Gen<SspModel> Any { get; } = Gen.Int[0, 3].SelectMany(kind => kind switch
    {
        0 => Locks,
        1 => DeadEnds,
        _ => WithExits,
    });

    /// <summary>The greatest Q*, or 1 if that is 0.</summary>
    public static double Forfeit(SspModel model) => Solver.Solve(model).Q.Max() is > 0 and var most ? most : 1;

    public static TabularRun Start(SspModel model, int stepLimit, RunSetup setup) => TabularRun.Of(
        random => new SspEnvironment(model, new() { StepLimit = stepLimit }, random), setup);

    /// <summary>W(steps, start), by following the distribution of the state forwards.</summary>
    public static double RandomPlayRegret(SspModel model, int start, int steps)
    {
        var problem = model.Problem;
        double[] values = [.. Solver.Solve(model).Values, 0];
        var mass = new double[problem.StateCount + 1];
        mass[start] = 1;
        var regret = 0.0;
        for (var step = 0; step < steps; step++)
        {
            var next = new double[mass.Length];
            for (var state = 0; state < problem.StateCount; state++)
            {
                for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
                {
                    for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
                    {
                        var chance = mass[state] / problem.ActionCount(state) * model.Probabilities[k];
                        regret += chance * (model.Cost(pair, k) + values[model.Successors[k]] - values[state]);
                        next[model.Successors[k]] += chance;
                    }
                }
            }

            mass = next;
        }

        return regret + (Forfeit(model) * mass[..^1].Sum());
    }

    private static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(k => values[k]);

    private static Gen<(int Next, double Chance, double Cost)> Move(int states) =>
        from next in Gen.Int[0, states - 1]
        from tenths in Gen.Int[1, 9]
        from cost in OneOf(0, 0, 0.01, 1, 2, 20)
        select (next, tenths / 10.0, cost);

    private static SspModel Lock(int length, int wrongKeys, double lastCost)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < length; state++)
        {
            builder.AddState().AddAction().AddOutcome(state, 1, 0);
            for (var key = 0; key < wrongKeys; key++)
            {
                builder.AddAction().AddOutcome(0, 1, 0);
            }

            var isLast = state == length - 1;
            builder.AddAction().AddOutcome(isLast ? SspModelBuilder.Goal : state + 1, 1, isLast ? lastCost : 0);
        }

        return builder.Build();
    }

    private static SspModel DeadEnd(int length, double stepCost, double giveUp)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < length; state++)
        {
            builder.AddState().AddAction().AddOutcome(state, 1, 0).AddAction()
                .AddOutcome(state == length - 1 ? SspModelBuilder.Goal : state + 1, 0.8, stepCost)
                .AddOutcome(length, 0.2, stepCost);
        }

        return builder.AddState().AddAction().AddOutcome(length, 1, 0).Build().WithGiveUp(giveUp);
    }

    private static SspModel Build((int Next, double Chance, double Cost)[][] moves, double wait)
    {
        var builder = new SspModelBuilder();
        foreach (var (state, actions) in moves.Index())
        {
            builder.AddState().AddAction().AddOutcome(state, 1, wait);
            foreach (var (next, chance, cost) in actions[1..])
            {
                builder.AddAction().AddOutcome(next, chance, cost).AddOutcome(state, 1 - chance, cost);
            }

            var exit = actions[0];
            builder.AddAction()
                .AddOutcome(SspModelBuilder.Goal, exit.Chance, 1 + exit.Cost)
                .AddOutcome(exit.Next, 1 - exit.Chance, 1 + exit.Cost);
        }

        return builder.Build();
    }
}
