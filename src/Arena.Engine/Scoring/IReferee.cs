namespace Arena.Engine;

/// <summary>
/// Checks and scores what passes between an agent and an environment whose states and actions are
/// <typeparamref name="T"/>. When an episode ends, it charges the episode to the scorecard.
/// </summary>
internal interface IReferee<T>
    where T : allows ref struct
{
    /// <summary>The present state, as the agent has seen it.</summary>
    T State { get; }

    /// <summary>That of the model in force; null with no model.</summary>
    Oracle? Oracle { get; }

    /// <summary>The cost of the episode so far.</summary>
    double Cost { get; }

    /// <summary>The regret of the episode so far.</summary>
    double Regret { get; }

    /// <summary>Checks an episode's first state, and returns it as the agent will see it.</summary>
    T Begin(T start);

    /// <summary>Checks an action, charges its regret, and returns it as the environment will see it.</summary>
    T Admit(T state, T action);

    /// <summary>Checks a step, charges its cost, and returns it as the agent will see it.</summary>
    Step<T> Settle(Step<T> step, bool atLimit);

    /// <summary>Ends the episode in the present state, and charges for finishing it.</summary>
    void Cut(CutBy cause);

    /// <summary>Adds the referee's own diagnostics at a checkpoint. The agent is null if it drives the run.</summary>
    void ReachCheckpoint(IAgent? agent);
}
