namespace Arena.Engine;

/// <summary>Stands between a run's loop and its environment, and reports each step to the run's trace.</summary>
internal sealed class TracedTabularEnvironment(ITabularEnvironment environment, TabularRun run) : ITabularEnvironment
{
    /// <summary>The solver certifies values to this share, so a smaller cost may be lost in an action's gap.</summary>
    private const double FreeShareOfValue = 1e-6;

    private readonly IStepTrace trace = run.Context.Trace!;
    private readonly RunPosition position = run.Context.Position;
    private int state;

    public TabularProblem Problem => environment.Problem;

    public int Reset(int episode)
    {
        state = environment.Reset(episode);
        return state;
    }

    public Step<int> Step(int action)
    {
        var step = environment.Step(action);
        var oracle = run.Oracle;
        var regret = oracle?.Gaps[oracle.Model.Problem.Pair(state, action)];
        if (trace.Wants(position.Episode, regret))
        {
            var labels = oracle?.Model.Labels ?? new();
            trace.Add(new(position.Episode, position.Step, step.Cost, regret)
            {
                State = labels.State(state) ?? "",
                Action = labels.Action(state, action) ?? "",
                OptimalAction = oracle is null ? null : labels.Action(state, OptimalBeside(action)),
                End = TracedStep.EndOf(step, run),
            });
        }

        state = step.Observation;
        return step;
    }

    public void Publish(IDiagnostics diagnostics) => environment.Publish(diagnostics);

    /// <summary>
    /// The agent's action if it has a cost and no regret, and otherwise the solver's. A free action may have no regret
    /// and still never lead to the goal.
    /// </summary>
    private int OptimalBeside(int action)
    {
        var oracle = run.Oracle!;
        var pair = oracle.Model.Problem.Pair(state, action);
        var hasCost = oracle.Model.Problem.Costs[pair] > FreeShareOfValue * oracle.Values[state];
        return hasCost && oracle.Gaps[pair] == 0 ? action : oracle.Policy[state];
    }
}
