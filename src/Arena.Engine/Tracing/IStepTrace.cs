namespace Arena.Engine;

/// <summary>Receives the steps of a run that is replayed.</summary>
internal interface IStepTrace
{
    /// <summary>Whether to describe a step, whose regret is null with no model.</summary>
    bool Wants(int episode, double? regret);

    void Add(TracedStep step);

    /// <summary>Adds a row for all the random play that finished a cut episode, if that was charged.</summary>
    void AddRandomPlay(RunPosition position, double charge, bool hasModel)
    {
        double? regret = hasModel ? charge : null;
        if (charge != 0 && Wants(position.Episode, regret))
        {
            var cost = hasModel ? 0 : charge;
            Add(new(position.Episode, position.Step + 1, cost, regret) { End = TracedStep.RandomPlay });
        }
    }
}

/// <summary>
/// One step in the environment's own names, order and unit, whatever the agent was shown. What needs a model is null
/// without one.
/// </summary>
/// <param name="Episode">Counted from 0.</param>
/// <param name="Step">Counted from 1 in each episode.</param>
/// <param name="Cost">What the environment charged.</param>
/// <param name="Regret">What the referee charged.</param>
internal sealed record TracedStep(int Episode, int Step, double Cost, double? Regret)
{
    /// <summary>
    /// The <see cref="End"/> of a row that is no step of the agent's, but holds a cut episode's charge.
    /// </summary>
    public const string RandomPlay = "finished at random";

    public string? State { get; init; }

    public string? Action { get; init; }

    /// <summary>An action of an optimal policy that reaches the goal: the agent's own if it surely is one.</summary>
    public string? OptimalAction { get; init; }

    public double[]? X { get; init; }

    public double[]? U { get; init; }

    public double[]? OptimalU { get; init; }

    /// <summary>"goal" or "cut off" if the environment or the step limit ended the episode here.</summary>
    public string? End { get; init; }

    public static string? EndOf<T>(Step<T> step, ScoredRun run)
        where T : allows ref struct => step.Terminated ? "goal"
        : step.Truncated || run.Context.Position.Step >= run.Problem.StepLimit ? "cut off"
        : null;
}
