namespace Arena.Engine;

/// <inheritdoc cref="TracedTabularEnvironment"/>
internal sealed class TracedPositiveEnvironment(IPositiveEnvironment environment, PositiveRun run)
    : IPositiveEnvironment
{
    private readonly IStepTrace trace = run.Context.Trace!;
    private readonly RunPosition position = run.Context.Position;

    public PositiveProblem Problem => environment.Problem;

    public ReadOnlySpan<double> Reset(int episode) => environment.Reset(episode);

    public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> action)
    {
        var step = environment.Step(action);

        // The referee has yet to see this step, so it still holds the state in which the input was chosen.
        var state = run.TrueState;
        var regret = run.Oracle?.RegretOf(state, action);
        if (trace.Wants(position.Episode, regret))
        {
            trace.Add(new(position.Episode, position.Step, step.Cost, regret)
            {
                X = [.. state],
                U = [.. action],
                OptimalU = run.Oracle is null ? null : OptimalInput(run.Oracle, state),
                End = run.Problem.IsContinuing ? null : TracedStep.EndOf(step, run),
            });
        }

        return step;
    }

    public void Publish(IDiagnostics diagnostics) => environment.Publish(diagnostics);

    private static double[] OptimalInput(PositiveOracle oracle, ReadOnlySpan<double> state)
    {
        var input = new double[oracle.Model.Problem.InputCount];
        oracle.Model.Problem.ApplyGain(oracle.Policy, state, input);
        return input;
    }
}
