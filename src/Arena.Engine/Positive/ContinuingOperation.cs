namespace Arena.Engine;

/// <summary>
/// A continuing run has one endless episode. The loop and the scorecard count each of its steps as an episode, so that
/// checkpoints go by steps. These two adapters hide that from the environment and from the agent.
/// </summary>
internal static class ContinuingOperation
{
    /// <summary>A step as the agent sees it: only the last one is cut off.</summary>
    public static Step<ReadOnlySpan<double>> Shown(Step<ReadOnlySpan<double>> step, bool isLast) => isLast
        ? Step.Truncation(step.Observation, step.Cost)
        : Step.Transition(step.Observation, step.Cost);

    /// <summary>Resets its environment once. Each later reset returns the present state.</summary>
    public sealed class Plant(IPositiveEnvironment environment) : IPositiveEnvironment
    {
        private double[]? state;

        public PositiveProblem Problem => environment.Problem;

        public ReadOnlySpan<double> Reset(int episode) => state ??= [.. environment.Reset(episode)];

        public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> action)
        {
            var step = environment.Step(action);
            if (step.Terminated || step.Truncated)
            {
                throw new RuleException("the environment ended an episode, but a run with steps has none. "
                    + "It must go on once BeginContinuing is called, as it does with a stopping level of 0");
            }

            // The referee refuses a state of the wrong length.
            step.Observation.TryCopyTo(state);
            return Arena.Step.Termination(step.Observation, step.Cost);
        }

        public void Publish(IDiagnostics diagnostics) => environment.Publish(diagnostics);
    }

    public sealed class Controller(IPositiveAgent agent, ScoredRun run) : IPositiveAgent
    {
        private bool hasBegun;

        public void BeginEpisode(int episode)
        {
            if (!hasBegun)
            {
                hasBegun = true;
                agent.BeginEpisode(0);
            }
        }

        public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) => agent.Act(state);

        public void Observe(
            ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) =>
            agent.Observe(state, action, Shown(step, isLast: run.Episode + 1 == run.Context.Episodes));

        public void Publish(IDiagnostics diagnostics) => agent.Publish(diagnostics);

        public bool TryCopyPolicy(Span<double> weights) => agent.TryCopyPolicy(weights);

        public bool TryCopyQValues(Span<double> q) => agent.TryCopyQValues(q);

        public bool TryCopyEstimate(Span<double> dynamics) => agent.TryCopyEstimate(dynamics);
    }
}
