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
    /// A free fair walk, whose last step costs 3. Each state has a free loop through a state of its own.
    /// </summary>
    public static SspModel FreeWalk(int states)
    {
        var builder = new SspModelBuilder();
        var end = states / 2 * 2;
        for (var state = 0; state < end; state += 2)
        {
            AddBet(builder.AddState(), Math.Max(0, state - 2), state + 2, cost: 0);
            AddDetour(builder, state, cost: 0);
        }

        return builder.AddState().AddAction().AddOutcome(Goal, 1, 3).Build();
    }

    /// <summary>A gambler's ruin with such loops. Only an exit from the start, for 7, surely arrives.</summary>
    public static SspModel Ruin(int states)
    {
        var builder = new SspModelBuilder();
        var ruined = states / 2 * 2;
        for (var state = 0; state < ruined; state += 2)
        {
            AddBet(builder.AddState(), state == 0 ? Goal : state - 2, state + 2, cost: 1);
            if (state == 0)
            {
                builder.AddAction().AddOutcome(Goal, 1, 7);
            }

            AddDetour(builder, state, cost: 1);
        }

        return builder.AddState().AddAction().AddOutcome(ruined, 1, 1).Build();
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

    private static void AddDetour(SspModelBuilder builder, int state, double cost) =>
        builder.AddAction().AddOutcome(state + 1, 1, cost).AddState().AddAction().AddOutcome(state, 1, cost);
}
