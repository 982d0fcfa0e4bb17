namespace Arena.Engine;

/// <summary>
/// How the luck of two agents is tied in runs of the same number, as the key <c>coupling</c> of a tournament file asks.
/// It changes each run's numbers, but no agent's distribution.
/// </summary>
public enum Coupling
{
    /// <summary>
    /// The environment has one random stream. Agents share their luck until they first act differently.
    /// </summary>
    None,

    /// <summary>
    /// A tabular environment has a stream for each state-action pair. The k-th try of a pair has the same outcome for
    /// every agent.
    /// </summary>
    Pairs,
}
