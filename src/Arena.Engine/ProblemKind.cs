using Arena.Hosting;

namespace Arena.Engine;

/// <summary>
/// A kind of problem, as the rest of the host knows it. All else about a kind is in its folder of this project.
/// </summary>
/// <param name="Name">What stores call it.</param>
/// <param name="Problems">What messages call its problems.</param>
/// <param name="Observation">What an agent sees at a step, in the report's words.</param>
/// <param name="ProblemType">What its agents are told.</param>
/// <param name="EnvironmentContract">The interface of its environments.</param>
/// <param name="AgentContract">The interface of its agents.</param>
/// <param name="StartRun">Starts a scored run of one of its environments.</param>
internal sealed record ProblemKind(
    string Name,
    string Problems,
    string Observation,
    Type ProblemType,
    Type EnvironmentContract,
    Type AgentContract,
    Func<IEnvironment, RunContext, ScoredRun> StartRun)
{
    public static IReadOnlyList<ProblemKind> All { get; } = [TabularRun.Tabular, PositiveRun.Positive];

    public static ProblemKind Of(Plugin environment) =>
        All.Single(kind => environment.Implements(kind.EnvironmentContract));
}
