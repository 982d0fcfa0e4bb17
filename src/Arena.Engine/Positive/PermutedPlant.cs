namespace Arena.Engine;

/// <summary>
/// Translates between a positive system and what its agent sees under a <see cref="ScaledPermutation"/>. Each method
/// returns a buffer that it reuses.
/// </summary>
internal sealed class PermutedPlant
{
    private readonly ScaledPermutation permutation;
    private readonly double[] shownInput;
    private readonly double[] trueInput;
    private readonly double[] trueState;

    // A state must outlast the step that follows it, so two buffers take turns.
    private double[] shownState;
    private double[] earlierShownState;

    public PermutedPlant(PositiveProblem truth, ScaledPermutation permutation)
    {
        this.permutation = permutation;
        var states = truth.StateCount;
        var limits = truth.Limits.Entries.Select(entry =>
            (permutation.ShownState[entry.Row], permutation.ShownState[entry.Column], entry.Value));
        Problem = new(
            new(states, states, limits),
            permutation.GroupSizes,
            permutation.TrueState.Select(state => permutation.Unit * truth.StateCosts[state]),
            permutation.TrueChoice.Select(input => permutation.Unit * truth.InputCosts[input]))
        {
            Episodes = truth.Episodes,
            StepLimit = truth.StepLimit,
            IsStepLimitImposed = truth.IsStepLimitImposed,
            IsContinuing = truth.IsContinuing,
            Structure = truth.Structure is not { } structure ? null : new(
                states,
                structure.ColumnCount,
                structure.Entries.Select(entry => (permutation.ShownState[entry.Row], ShownColumn(entry.Column), 1.0))),
        };
        shownInput = new double[truth.InputCount];
        trueInput = new double[truth.InputCount];
        trueState = new double[states];
        shownState = new double[states];
        earlierShownState = new double[states];
    }

    public PositiveProblem Problem { get; }

    public ScaledPermutation Permutation => permutation;

    /// <summary>The last state that was shown.</summary>
    private ReadOnlySpan<double> Shown => shownState;

    public ReadOnlySpan<double> ShownState(ReadOnlySpan<double> state)
    {
        (shownState, earlierShownState) = (earlierShownState, shownState);
        return Gather(state, permutation.TrueState, shownState);
    }

    public ReadOnlySpan<double> TrueState(ReadOnlySpan<double> shown) =>
        Gather(shown, permutation.ShownState, trueState);

    public ReadOnlySpan<double> ShownInput(ReadOnlySpan<double> input) =>
        Gather(input, permutation.TrueChoice, shownInput);

    /// <summary>An input of the wrong length stays as it is, for the referee to refuse.</summary>
    public ReadOnlySpan<double> TrueInput(ReadOnlySpan<double> shown) =>
        shown.Length == trueInput.Length ? Gather(shown, permutation.ShownChoice, trueInput) : shown;

    public Step<ReadOnlySpan<double>> Show(Step<ReadOnlySpan<double>> step)
    {
        var state = ShownState(step.Observation);
        var cost = permutation.Unit * step.Cost;
        return step.Terminated ? Step.Termination(state, cost)
            : step.Truncated ? Step.Truncation(state, cost)
            : Step.Transition(state, cost);
    }

    /// <summary>An agent of the true problem that passes all on to one that sees the permuted one.</summary>
    public IPositiveAgent Behind(IPositiveAgent agent) => new Translator(this, agent);

    private static ReadOnlySpan<double> Gather(ReadOnlySpan<double> source, int[] indices, Span<double> target)
    {
        for (var k = 0; k < indices.Length; k++)
        {
            target[k] = source[indices[k]];
        }

        return target;
    }

    /// <summary>Where the agent sees a column of [A B].</summary>
    private int ShownColumn(int column)
    {
        var states = permutation.ShownState.Length;
        return column < states ? permutation.ShownState[column] : states + permutation.ShownChoice[column - states];
    }

    /// <summary>Reorders an estimate of [A B], which is written column by column.</summary>
    private void CopyTrueEstimate(ReadOnlySpan<double> shown, Span<double> dynamics)
    {
        var states = trueState.Length;
        for (var column = 0; column < states + trueInput.Length; column++)
        {
            var entries = shown.Slice(ShownColumn(column) * states, states);
            Gather(entries, permutation.ShownState, dynamics[(column * states)..]);
        }
    }

    private sealed class Translator(PermutedPlant permuted, IPositiveAgent agent) : IPositiveAgent
    {
        private double[]? estimate;

        public void BeginEpisode(int episode) => agent.BeginEpisode(episode);

        public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) =>
            permuted.TrueInput(agent.Act(permuted.ShownState(state)));

        public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
        {
            var before = permuted.Shown;
            agent.Observe(before, permuted.ShownInput(action), permuted.Show(step));
        }

        public void Publish(IDiagnostics diagnostics) => agent.Publish(diagnostics);

        public bool TryCopyPolicy(Span<double> weights) => agent.TryCopyPolicy(weights);

        public bool TryCopyQValues(Span<double> q) => agent.TryCopyQValues(q);

        public bool TryCopyEstimate(Span<double> dynamics)
        {
            estimate ??= new double[dynamics.Length];
            if (!agent.TryCopyEstimate(estimate))
            {
                return false;
            }

            permuted.CopyTrueEstimate(estimate, dynamics);
            return true;
        }
    }
}
