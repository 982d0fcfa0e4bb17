namespace Arena.Fixtures;

internal enum PlantedFault
{
    None,

    /// <summary>It never takes an action that costs over 50 if there is a cheaper one.</summary>
    Stingy,

    /// <summary>It throws in a state with three actions.</summary>
    Crash,

    /// <summary>It hangs on a problem with two states or more.</summary>
    Hang,

    /// <summary>It always takes the cheapest action.</summary>
    Stubborn,
}

internal sealed class PlantedOptions : IPluginOptions
{
    [Option("The fault to plant.")]
    public PlantedFault Fault { get; init; }
}

[Agent("planted", "Q-learning, with a fault that shows only on some problems.")]
internal sealed class Planted(TabularProblem problem, PlantedOptions options, RandomSource random) : ITabularAgent
{
    private readonly double[] q = new double[problem.PairCount];

    public int Act(int state)
    {
        var actions = Enumerable.Range(0, problem.ActionCount(state)).ToList();
        if (options.Fault == PlantedFault.Crash && actions.Count == 3)
        {
            throw new InvalidOperationException("Three actions are too many.");
        }

        if (options.Fault == PlantedFault.Hang && problem.StateCount > 1)
        {
            Thread.Sleep(Timeout.Infinite);
        }

        double Cost(int action) => problem.Costs[problem.Pair(state, action)];
        var most = options.Fault switch
        {
            PlantedFault.Stingy => Math.Max(50, actions.Min(Cost)),
            PlantedFault.Stubborn => actions.Min(Cost),
            _ => double.PositiveInfinity,
        };
        actions.RemoveAll(action => Cost(action) > most);
        return random.NextDouble() < 0.02
            ? actions[random.Next(actions.Count)]
            : actions.MinBy(action => q[problem.Pair(state, action)]);
    }

    public void Observe(int state, int action, Step<int> step)
    {
        var next = step.Observation;
        var ahead = step.Terminated ? 0 : q[problem.FirstPair[next]..problem.FirstPair[next + 1]].Min();
        q[problem.Pair(state, action)] += 0.3 * (step.Cost + ahead - q[problem.Pair(state, action)]);
    }
}
