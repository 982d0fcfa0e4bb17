namespace Arena;

/// <summary>What one action led to. Build it with the factories of <see cref="Step"/>.</summary>
public readonly ref struct Step<TObservation>
    where TObservation : allows ref struct
{
    internal Step(TObservation observation, double cost, bool terminated, bool truncated)
    {
        Observation = observation;
        Cost = cost;
        Terminated = terminated;
        Truncated = truncated;
    }

    /// <summary>The next state.</summary>
    public TObservation Observation { get; }

    /// <summary>The cost paid for this step.</summary>
    public double Cost { get; }

    /// <summary>The goal is reached: nothing more is owed. Never true together with <see cref="Truncated"/>.</summary>
    public bool Terminated { get; }

    /// <summary>The episode is cut off short of the goal: the next state still has a cost to go.</summary>
    public bool Truncated { get; }
}

/// <summary>The three ways a step can end.</summary>
public static class Step
{
    /// <summary>The episode goes on.</summary>
    public static Step<T> Transition<T>(T observation, double cost)
        where T : allows ref struct => new(observation, cost, terminated: false, truncated: false);

    /// <summary>The goal is reached.</summary>
    public static Step<T> Termination<T>(T observation, double cost)
        where T : allows ref struct => new(observation, cost, terminated: true, truncated: false);

    /// <summary>The episode is cut off. The host does this itself at <see cref="Problem.StepLimit"/>.</summary>
    public static Step<T> Truncation<T>(T observation, double cost)
        where T : allows ref struct => new(observation, cost, terminated: false, truncated: true);
}
