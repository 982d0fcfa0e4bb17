namespace Arena;

/// <summary>
/// A learner. Implement <see cref="ITabularAgent"/>, <see cref="IPositiveAgent"/> or both, and mark the class with
/// <see cref="AgentAttribute"/>. Each run gets a new instance, disposed at its end if it is <see cref="IDisposable"/>.
/// </summary>
/// <remarks>
/// The constructor may ask for the problem, a <see cref="RandomSource"/> (or <see cref="Random"/>), its
/// <see cref="IPluginOptions"/> class, <see cref="IRunCache"/>, <see cref="IWarnings"/> and
/// <see cref="ILinearSolver"/>. It throws <see cref="DeclinedException"/> for a problem that it cannot play.
/// </remarks>
public interface IAgent
{
    /// <summary>Announces an episode, counted from 0, before its first action.</summary>
    void BeginEpisode(int episode) { }

    /// <summary>Records diagnostics at a checkpoint. It must not change the agent or draw random numbers.</summary>
    void Publish(IDiagnostics diagnostics) { }

    /// <summary>
    /// Writes the policy that the agent would now recommend, for the measure <c>gap</c>, and returns true. It must not
    /// change the agent. The problem's <c>WritePolicy</c> writes a policy that makes one choice in each state.
    /// </summary>
    /// <param name="weights">
    /// Zeros, to be filled with the chance of each pair; or for a positive system, with the share of its block's limit
    /// that each input takes.
    /// </param>
    bool TryCopyPolicy(Span<double> weights) => false;

    /// <summary>
    /// Writes the agent's estimate of Q*, for the measure <c>optimism</c>, and returns true. It must not change the
    /// agent.
    /// </summary>
    /// <param name="q">
    /// An entry for each pair; or for a positive system, for each state and then each input. NaN is no estimate.
    /// </param>
    bool TryCopyQValues(Span<double> q) => false;
}

/// <summary>A learner that sees <typeparamref name="TObservation"/> and picks <typeparamref name="TAction"/>.</summary>
public interface IAgent<TObservation, TAction> : IAgent
    where TObservation : allows ref struct
    where TAction : allows ref struct
{
    /// <summary>Chooses the action to take now.</summary>
    TAction Act(TObservation state);

    /// <summary>
    /// Learns that taking <paramref name="action"/> in <paramref name="state"/> led to <paramref name="step"/>.
    /// </summary>
    void Observe(TObservation state, TAction action, Step<TObservation> step);
}

/// <summary>Plays a <see cref="TabularProblem"/>: sees a state's index, returns an action's index in it.</summary>
public interface ITabularAgent : IAgent<int, int>;

/// <summary>Plays a <see cref="PositiveProblem"/>: sees x, returns u, which may be a buffer that it reuses.</summary>
public interface IPositiveAgent : IAgent<ReadOnlySpan<double>, ReadOnlySpan<double>>
{
    /// <summary>
    /// Writes the estimate of [A B] column by column (entry i, k at k * n + i) and returns true. The host then logs
    /// the paper's guarantees for the gain of <see cref="IAgent.TryCopyPolicy"/>. It must not change the agent. An
    /// agent with no model returns false.
    /// </summary>
    bool TryCopyEstimate(Span<double> dynamics) => false;
}
