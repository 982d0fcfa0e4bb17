namespace Arena.Engine;

/// <summary>Translates between an SSP and what its agent sees under a <see cref="Disguise"/>.</summary>
internal sealed class TabularView(TabularProblem truth, Disguise disguise, bool showsFeatures)
{
    public TabularProblem Problem { get; } = new(disguise.GroupSizes)
    {
        Episodes = truth.Episodes,
        StepLimit = truth.StepLimit,
        Costs = truth.Costs.IsEmpty ? [] : [.. disguise.TrueChoice.Select(pair => disguise.Unit * truth.Costs[pair])],
        StateFeatures = showsFeatures ? Shown(truth.StateFeatures, disguise) : null,
        PairFeatures = showsFeatures ? Shown(truth, disguise) : null,
    };

    public double Unit => disguise.Unit;

    public int ShownState(int state) => disguise.ShownState[state];

    public int TrueState(int shownState) => disguise.TrueState[shownState];

    public int ShownAction(int state, int action) =>
        disguise.ShownChoice[truth.Pair(state, action)] - Problem.FirstPair[ShownState(state)];

    /// <summary>An illegal action stays as it is, for the referee to refuse.</summary>
    public int TrueAction(int state, int shownAction) => (uint)shownAction < (uint)truth.ActionCount(state)
        ? disguise.TrueChoice[Problem.Pair(ShownState(state), shownAction)] - truth.FirstPair[state]
        : shownAction;

    public Step<int> Show(Step<int> step)
    {
        var cost = Unit * step.Cost;
        return step.Terminated ? Step.Termination(step.Observation, cost)
            : step.Truncated ? Step.Truncation(ShownState(step.Observation), cost)
            : Step.Transition(ShownState(step.Observation), cost);
    }

    /// <summary>An agent of the true problem that passes all on to one that sees this view.</summary>
    public ITabularAgent Behind(ITabularAgent agent) => new Translator(this, agent);

    private static StateFeatures? Shown(StateFeatures? features, Disguise disguise) => features is null
        ? null
        : new(features.Items, (state, vector) => features.Get(disguise.TrueState[state], vector));

    private static PairFeatures? Shown(TabularProblem truth, Disguise disguise)
    {
        if (truth.PairFeatures is not { } features)
        {
            return null;
        }

        var shown = new TabularProblem(disguise.GroupSizes);
        return new(features.Items, (shownState, shownAction, vector) =>
        {
            var state = disguise.TrueState[shownState];
            var pair = disguise.TrueChoice[shown.Pair(shownState, shownAction)];
            features.Get(state, pair - truth.FirstPair[state], vector);
        });
    }

    private sealed class Translator(TabularView view, ITabularAgent agent) : ITabularAgent
    {
        private int shownAction;

        public void BeginEpisode(int episode) => agent.BeginEpisode(episode);

        public int Act(int state)
        {
            shownAction = agent.Act(view.ShownState(state));
            return view.TrueAction(state, shownAction);
        }

        public void Observe(int state, int action, Step<int> step) =>
            agent.Observe(view.ShownState(state), shownAction, view.Show(step));

        public void Publish(IDiagnostics diagnostics) => agent.Publish(diagnostics);
    }
}
