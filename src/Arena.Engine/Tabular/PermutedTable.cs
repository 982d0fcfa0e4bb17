namespace Arena.Engine;

/// <summary>Translates between an SSP and what its agent sees under a <see cref="ScaledPermutation"/>.</summary>
internal sealed class PermutedTable(TabularProblem truth, ScaledPermutation permutation, bool showsFeatures)
{
    public TabularProblem Problem { get; } = new(permutation.GroupSizes)
    {
        Episodes = truth.Episodes,
        StepLimit = truth.StepLimit,
        IsStepLimitImposed = truth.IsStepLimitImposed,
        Costs = truth.Costs.IsEmpty
            ? []
            : [.. permutation.TrueChoice.Select(pair => permutation.Unit * truth.Costs[pair])],
        StateFeatures = showsFeatures ? Shown(truth.StateFeatures, permutation) : null,
        PairFeatures = showsFeatures ? Shown(truth, permutation) : null,
    };

    public ScaledPermutation Permutation => permutation;

    public double Unit => permutation.Unit;

    public int ShownState(int state) => permutation.ShownState[state];

    public int TrueState(int shownState) => permutation.TrueState[shownState];

    public int ShownAction(int state, int action) =>
        permutation.ShownChoice[truth.Pair(state, action)] - Problem.FirstPair[ShownState(state)];

    /// <summary>An illegal action stays as it is, for the referee to refuse.</summary>
    public int TrueAction(int state, int shownAction) => (uint)shownAction < (uint)truth.ActionCount(state)
        ? permutation.TrueChoice[Problem.Pair(ShownState(state), shownAction)] - truth.FirstPair[state]
        : shownAction;

    public Step<int> Show(Step<int> step)
    {
        var cost = Unit * step.Cost;
        return step.Terminated ? Step.Termination(step.Observation, cost)
            : step.Truncated ? Step.Truncation(ShownState(step.Observation), cost)
            : Step.Transition(ShownState(step.Observation), cost);
    }

    /// <summary>An agent of the true problem that passes all on to one that sees the permuted one.</summary>
    public ITabularAgent Behind(ITabularAgent agent) => new Translator(this, agent);

    private static StateFeatures? Shown(StateFeatures? features, ScaledPermutation permutation) => features is null
        ? null
        : new(features.Items, (state, vector) => features.Get(permutation.TrueState[state], vector));

    private static PairFeatures? Shown(TabularProblem truth, ScaledPermutation permutation)
    {
        if (truth.PairFeatures is not { } features)
        {
            return null;
        }

        var shown = new TabularProblem(permutation.GroupSizes);
        return new(features.Items, (shownState, shownAction, vector) =>
        {
            var state = permutation.TrueState[shownState];
            var pair = permutation.TrueChoice[shown.Pair(shownState, shownAction)];
            features.Get(state, pair - truth.FirstPair[state], vector);
        });
    }

    private sealed class Translator(PermutedTable permuted, ITabularAgent agent) : ITabularAgent
    {
        private int shownAction;

        public void BeginEpisode(int episode) => agent.BeginEpisode(episode);

        public int Act(int state)
        {
            shownAction = agent.Act(permuted.ShownState(state));
            return permuted.TrueAction(state, shownAction);
        }

        public void Observe(int state, int action, Step<int> step) =>
            agent.Observe(permuted.ShownState(state), shownAction, permuted.Show(step));

        public void Publish(IDiagnostics diagnostics) => agent.Publish(diagnostics);

        public bool TryCopyPolicy(Span<double> weights) => agent.TryCopyPolicy(weights);

        public bool TryCopyQValues(Span<double> q) => agent.TryCopyQValues(q);
    }
}
