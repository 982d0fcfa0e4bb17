namespace Arena;

/// <summary>
/// A problem to learn. Implement <see cref="ITabularEnvironment"/> or <see cref="IPositiveEnvironment"/>, and mark the
/// class with <see cref="EnvironmentAttribute"/>. Each run gets a new instance, disposed at its end if it is
/// <see cref="IDisposable"/>.
/// </summary>
/// <remarks>
/// The constructor may ask for a <see cref="RandomSource"/> (or <see cref="Random"/>), its
/// <see cref="IPluginOptions"/> class, <see cref="IRunCache"/>, <see cref="IWarnings"/>, <see cref="IModelFiles"/> and
/// <see cref="IRunLength"/>.
/// </remarks>
public interface IEnvironment
{
    /// <summary>
    /// Records diagnostics at a checkpoint. It must not change the environment or draw random numbers.
    /// </summary>
    void Publish(IDiagnostics diagnostics) { }
}

/// <summary>
/// An environment that shows <typeparamref name="TObservation"/> and takes <typeparamref name="TAction"/>.
/// </summary>
public interface IEnvironment<TObservation, TAction> : IEnvironment
    where TObservation : allows ref struct
    where TAction : allows ref struct
{
    /// <summary>
    /// Starts an episode, counted from 0, whether or not the last one ended, and returns its first state.
    /// </summary>
    TObservation Reset(int episode);

    /// <summary>Applies an action. The host has checked it, and never steps an episode that has ended.</summary>
    Step<TObservation> Step(TAction action);
}

/// <summary>An environment of numbered states. A terminated step observes <see cref="TabularProblem.Goal"/>.</summary>
public interface ITabularEnvironment : IEnvironment<int, int>
{
    /// <summary>What agents are told.</summary>
    TabularProblem Problem { get; }

    /// <summary>
    /// The model in force, read after each reset and shown to the host alone. It gives exact regret; with none,
    /// agents are ranked by cost.
    /// </summary>
    SspModel? Model => null;
}

/// <summary>An environment x' = max(0, Ax + Bu + w). The x that it returns may be a buffer that it reuses.</summary>
public interface IPositiveEnvironment : IEnvironment<ReadOnlySpan<double>, ReadOnlySpan<double>>
{
    /// <inheritdoc cref="ITabularEnvironment.Problem"/>
    PositiveProblem Problem { get; }

    /// <inheritdoc cref="ITabularEnvironment.Model"/>
    PositiveModel? Model => null;

    /// <summary>
    /// The last step's w before clipping, for realized regret. arena check demands it of a noisy plant.
    /// </summary>
    ReadOnlySpan<double> Disturbance => [];

    /// <summary>
    /// Is told, before the first reset, that the run is continuing. From then on no step may end the episode, and the
    /// host reads <see cref="Model"/> after each step.
    /// </summary>
    void BeginContinuing() { }
}
