namespace Arena.Testing;

/// <summary>Textbook walks, on which a change at one state reaches only its neighbours.</summary>
internal static class SlowShapes
{
    private const int Goal = SspModelBuilder.Goal;

    /// <summary>A fair walk that ends beyond its last state, and can be stopped for 1.</summary>
    public static SspModel Stopping(int states, double stepCost)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < states; state++)
        {
            builder.AddState().AddAction().AddOutcome(Goal, 1, 1);
            AddBet(builder, Math.Max(0, state - 1), state + 1 < states ? state + 1 : Goal, stepCost);
        }

        return builder.Build();
    }

    /// <summary>
    /// A free fair walk, whose last step costs 3. Each of its places is a free loop of so many states.
    /// </summary>
    public static SspModel FreeWalk(int states, int loop = 2)
    {
        var builder = new SspModelBuilder();
        var end = states / loop * loop;
        for (var state = 0; state < end; state += loop)
        {
            AddBet(builder.AddState(), Math.Max(0, state - loop), state + loop, cost: 0);
            AddDetour(builder, state, loop, cost: 0);
        }

        return builder.AddState().AddAction().AddOutcome(Goal, 1, 3).Build();
    }

    /// <summary>A gambler's ruin with such loops. Only an exit from the start, for 7, surely arrives.</summary>
    public static SspModel Ruin(int states, int loop = 2)
    {
        var builder = new SspModelBuilder();
        var ruined = states / loop * loop;
        for (var state = 0; state < ruined; state += loop)
        {
            AddBet(builder.AddState(), state == 0 ? Goal : state - loop, state + loop, cost: 1);
            if (state == 0)
            {
                builder.AddAction().AddOutcome(Goal, 1, 7);
            }

            AddDetour(builder, state, loop, cost: 1);
        }

        return builder.AddState().AddAction().AddOutcome(ruined, 1, 1).Build();
    }

    /// <summary>A swim against a current, in which the first action drifts back. The start is the bottom.</summary>
    public static SspModel River(int states)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < states; state++)
        {
            var back = Math.Max(0, state - 1);
            builder.AddState().AddAction().AddOutcome(back, 1, 1);
            builder.AddAction().AddOutcome(back, 0.25, 1).AddOutcome(state + 1 < states ? state + 1 : Goal, 0.75, 1);
        }

        return builder.Build();
    }

    /// <summary>
    /// A positive system whose states pass all their mass on, and cost nothing but for the last. That one keeps a share
    /// of its mass. Inputs drain a millionth, for 1.
    /// </summary>
    public static PositiveModel Pipeline(int states, double keptShare)
    {
        var last = states - 1;
        var passing = Enumerable.Range(0, last).Select(state => (Row: state + 1, Column: state, Value: 1.0)).ToList();
        var problem = new PositiveProblem(
            SparseMatrix.Identity(states),
            Enumerable.Repeat(1, states),
            [.. new double[last], 1],
            Enumerable.Repeat(1.0, states));
        return new(
            problem,
            new(states, states, [.. passing, (last, last, keptShare)]),
            new(states, states, passing.Select(entry => entry with { Value = -1e-6 })),
            [1, .. new double[last]]);
    }

    /// <summary>
    /// Two queues in a row under a heavy load, from full to empty. The first server can hurry, at a cost.
    /// </summary>
    public static SspModel Queues(int side)
    {
        const double Arrival = 0.3;
        const double SecondService = 0.34;
        var builder = new SspModelBuilder();
        int StateOf(int x, int y) => x + y == 0 ? Goal : (side * side) - 1 - ((x * side) + y);
        for (var jobs = (side * side) - 1; jobs > 0; jobs--)
        {
            var (x, y) = Math.DivRem(jobs, side);
            builder.AddState();
            foreach (var (service, price) in new[] { (0.31, 0.0), (0.35, 2.0) })
            {
                var cost = 1 + price + ((x + (2.0 * y)) / side);
                builder.AddAction()
                    .AddOutcome(StateOf(Math.Min(x + 1, side - 1), y), Arrival, cost)
                    .AddOutcome(x > 0 && y + 1 < side ? StateOf(x - 1, y + 1) : StateOf(x, y), service, cost)
                    .AddOutcome(StateOf(x, Math.Max(y - 1, 0)), SecondService, cost)
                    .AddOutcome(StateOf(x, y), 1 - Arrival - service - SecondService, cost);
            }
        }

        return builder.Build();
    }

    private static void AddBet(SspModelBuilder builder, int back, int on, double cost) =>
        builder.AddAction().AddOutcome(back, 0.5, cost).AddOutcome(on, 0.5, cost);

    private static void AddDetour(SspModelBuilder builder, int first, int length, double cost)
    {
        for (var next = first + 1; next < first + length; next++)
        {
            builder.AddAction().AddOutcome(next, 1, cost).AddState();
        }

        builder.AddAction().AddOutcome(first, 1, cost);
    }
}
