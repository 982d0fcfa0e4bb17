namespace Arena.Environments.Positive;

internal sealed class RandomPositiveOptions : FlowOptions
{
    [Option("The length n of x.", Min = 1, Max = 100_000)]
    public int States { get; init; } = 10;

    [Option("The number of inputs in each block.", Min = 0, Max = 10)]
    public int Inputs { get; init; } = 2;

    [Option("How much of the next state counts towards a block's limit.", Min = 0, Max = 0.6)]
    public double Coupling { get; init; } = 0.5;

    [Option("Picks the member of the family.", Min = 0)]
    public int Instance { get; init; } = 1;
}

/// <summary>
/// Tests how a learner scales, and whether it handles a general E. A fit has n (n + m) unknowns, though few are not 0,
/// and a block's limit depends on two states, so the choices of neighbouring blocks interact.
/// </summary>
[Environment("random-positive", "A random sparse positive system with coupled limits.")]
internal sealed class RandomPositive(
    RandomPositiveOptions options, IModelFiles files, IWarnings warnings, IRunCache cache, RandomSource random)
    : FlowEnvironment(() => Build(options), options, files, warnings, cache, random)
{
    /// <summary>
    /// The most that an input draws from its block's state. A has room for it, so Assumption 1 holds.
    /// </summary>
    private const double MaxDrawn = 0.3;

    // A state keeps up to this much besides, and leaks up to this much to another. With the most coupling, a column of
    // A then sums to 0.93 at most, so the system is stable with no input.
    private const double MaxExtraKept = 0.2;
    private const double MaxLeaked = 0.25;

    /// <summary>An input delivers from this to 1 more times what it draws, so some inputs help and some harm.</summary>
    private const double MinYield = 0.3;

    /// <summary>Small beside a state's cost of 1 to 2, so that an input's effect decides whether it pays.</summary>
    private const double MaxInputCost = 0.3;

    private static PositiveModel Build(RandomPositiveOptions options)
    {
        var random = new RandomSource((ulong)options.Instance);
        var n = options.States;
        List<(int, int, double)> a = [];
        List<(int, int, double)> b = [];
        List<(int, int, double)> limits = [];
        List<double> s = [];
        List<double> r = [];
        for (var i = 0; i < n; i++)
        {
            var neighbour = (i + 1) % n;
            limits.Add((i, i, 1));
            limits.Add((i, neighbour, options.Coupling));
            a.Add((i, i, MaxDrawn + (MaxExtraKept * random.NextDouble())));
            a.Add((i, neighbour, MaxDrawn * options.Coupling));
            var leakTarget = random.Next(n);
            a.Add((leakTarget, i, MaxLeaked * random.NextDouble()));
            s.Add(1 + random.NextDouble());
            for (var choice = 0; choice < options.Inputs; choice++)
            {
                var input = r.Count;
                var drawn = MaxDrawn * (0.5 + (0.5 * random.NextDouble()));
                var target = random.Next(n);
                var yield = MinYield + random.NextDouble();
                b.Add((i, input, -drawn));
                b.Add((target, input, drawn * yield));
                r.Add(MaxInputCost * random.NextDouble());
            }
        }

        var problem = new PositiveProblem(new(n, n, limits), Enumerable.Repeat(options.Inputs, n), s, r);
        return new(problem, new(n, n, a), new(n, r.Count, b), Enumerable.Repeat(1.0, n));
    }
}
