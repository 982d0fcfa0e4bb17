using Arena.Models;

namespace Arena.Testing;

/// <summary>Large models of the shapes that make solvers slow.</summary>
internal static class LargeShapes
{
    public static string[] Names { get; } =
        ["random", "free step", "free tenth", "rare goal", "very rare goal", "12 decades", "positive", "unstable part"];

    public static Model Of(string name, int states) => name switch
    {
        "positive" or "unstable part" => Positive(states, hasUnstablePart: name != "positive"),
        "stopping" => SlowShapes.Stopping(states, stepCost: 0.25 / states / states),
        "free walk" => SlowShapes.FreeWalk(states),
        "ruin" => SlowShapes.Ruin(states),
        "long loops" => SlowShapes.FreeWalk(states, loop: 40),
        "pipeline" => SlowShapes.Pipeline(states, keptShare: 0.5),
        "routed river" => ModelConversion.ToPositive(SlowShapes.River(states), new Warnings()),
        "queues" => SlowShapes.Queues((int)Math.Sqrt(states)),
        _ => Ssp(name, states),
    };

    /// <summary>Three actions a state, each with three random successors and a chance of the goal.</summary>
    private static SspModel Ssp(string name, int states)
    {
        var random = new RandomSource(1);
        var arrival = name switch { "rare goal" => 1e-3, "very rare goal" => 1e-9, _ => 0.02 };
        var builder = new SspModelBuilder();
        for (var pair = 0; pair < 3 * states; pair++)
        {
            var isFree = (name == "free step" && pair == 0) || (name == "free tenth" && random.Next(10) == 0);
            var draw = random.NextDouble();
            var cost = isFree ? 0 : name == "12 decades" ? Math.Pow(10, (12 * draw) - 6) : 0.5 + draw;
            (pair % 3 == 0 ? builder.AddState() : builder).AddAction().AddOutcome(SspModelBuilder.Goal, arrival, cost);
            double[] weights = [random.NextDouble(), random.NextDouble(), random.NextDouble()];
            Array.ForEach(
                weights, w => builder.AddOutcome(random.Next(states), (1 - arrival) * w / weights.Sum(), cost));
        }

        return builder.Build();
    }

    /// <summary>
    /// Each state feeds three others and grows by 2% unless an input cuts one of those flows. An unstable part is the
    /// last ten states, which feed only each other and have no useful input.
    /// </summary>
    private static PositiveModel Positive(int states, bool hasUnstablePart)
    {
        var random = new RandomSource(1);
        var stable = hasUnstablePart ? states - 10 : states;
        List<(int, int, double)> a = [];
        List<(int, int, double)> b = [];
        for (var state = 0; state < states; state++)
        {
            for (var k = 0; k < 3; k++)
            {
                var next = state < stable ? random.Next(stable) : random.Next(stable, states);
                a.Add((next, state, 0.34));
                b.AddRange(k < 2 && state < stable ? [(next, (2 * state) + k, -0.1 * random.NextDouble())] : []);
            }
        }

        double[] Costs(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.5 + random.NextDouble())];
        var problem = new PositiveProblem(
            SparseMatrix.Identity(states), Enumerable.Repeat(2, states), Costs(states), Costs(2 * states));
        return new(problem, new(states, states, a), new(states, 2 * states, b), [1, .. new double[states - 1]]);
    }
}
