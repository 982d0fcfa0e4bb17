namespace Arena.Tournaments;

/// <summary>An entrant that the calling program makes itself, for <see cref="RunSettings.Factories"/>.</summary>
/// <remarks>
/// Its runs are played in the calling process, one at a time, with no limit of time or memory. Arena cannot tell
/// whether its code has changed, so each call of <see cref="Tournament.Run"/> plays them all again.
/// </remarks>
public sealed class AgentFactory
{
    private readonly Type problemType;
    private readonly Func<Problem, RandomSource, IAgent> create;

    private AgentFactory(string name, Type problemType, Func<Problem, RandomSource, IAgent> create)
    {
        Name = name;
        this.problemType = problemType;
        this.create = create;
    }

    /// <summary>The entrant's name on the leaderboard.</summary>
    public string Name { get; }

    /// <summary>An entrant that plays every environment whose problem is a <typeparamref name="TProblem"/>.</summary>
    /// <param name="name">Its name on the leaderboard.</param>
    /// <param name="create">Makes a new agent for each run, which is disposed at its end if it is disposable.</param>
    public static AgentFactory Of<TProblem>(string name, Func<TProblem, RandomSource, IAgent> create)
        where TProblem : Problem
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        return new(name, typeof(TProblem), (problem, random) => create((TProblem)problem, random));
    }

    internal bool Takes(Type problem) => problem.IsAssignableTo(problemType);

    internal IAgent Create(Problem problem, RandomSource random) => create(problem, random);
}
