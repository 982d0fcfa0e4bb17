namespace Arena.Environments.TabularSuite;

/// <summary>
/// Builds a model from states of any type. It begins with the start, and asks for the actions of each state that an
/// outcome reaches, so the model has no state that cannot be reached.
/// </summary>
internal sealed class StateSpace<TState>
    where TState : notnull
{
    private readonly SspModelBuilder builder = new();
    private readonly Dictionary<TState, int> indices = [];
    private readonly List<TState> states = [];
    private readonly List<List<string>> actionNames = [];

    public StateSpace(TState start) => IndexOf(start);

    /// <summary>The name of each feature of a state, and what gives its value. The states give it its range.</summary>
    public (string Name, Func<TState, double> Value)[] Features { get; init; } = [];

    /// <param name="addActions">Adds one state's actions to this space, each followed by its outcomes.</param>
    /// <param name="name">What reports call a state.</param>
    public SspModel Explore(Action<TState> addActions, Func<TState, string> name)
    {
        for (var index = 0; index < states.Count; index++)
        {
            builder.AddState();
            actionNames.Add([]);
            addActions(states[index]);
        }

        var labels = new SspLabels
        {
            State = state => name(states[state]),
            Action = (state, action) => actionNames[state][action],
            StateFeatures = Features.Length == 0 ? null : new(
                Features.Select(item => new Feature(item.Name, states.Min(item.Value), states.Max(item.Value))),
                WriteFeatures),
        };
        return builder.Build([(0, 1.0)], labels);
    }

    /// <summary>Begins the next action of the state that is being explored.</summary>
    public StateSpace<TState> Action(string name)
    {
        builder.AddAction();
        actionNames[^1].Add(name);
        return this;
    }

    /// <summary>Adds an outcome to the last action.</summary>
    public StateSpace<TState> To(TState next, double chance, double cost)
    {
        if (chance != 0)
        {
            builder.AddOutcome(IndexOf(next), chance, cost);
        }

        return this;
    }

    /// <summary>Adds an outcome that ends the episode.</summary>
    public StateSpace<TState> ToGoal(double chance, double cost)
    {
        builder.AddOutcome(SspModelBuilder.Goal, chance, cost);
        return this;
    }

    /// <summary>Adds an outcome that leads to the goal if the task is done, and to the next state if not.</summary>
    public StateSpace<TState> ToGoalIf(bool isDone, TState next, double chance, double cost) =>
        isDone ? ToGoal(chance, cost) : To(next, chance, cost);

    /// <summary>Adds what <see cref="ToGoalIf"/> does, at a <see cref="RandomCost"/> of this mean.</summary>
    public void ToGoalIfAtRandomCost(bool isDone, TState next, double chance, double meanCost)
    {
        foreach (var (factor, share) in RandomCost.Factors)
        {
            ToGoalIf(isDone, next, chance * share, factor * meanCost);
        }
    }

    private void WriteFeatures(int state, FeatureVector vector)
    {
        for (var k = 0; k < Features.Length; k++)
        {
            vector.Add(k, Features[k].Value(states[state]));
        }
    }

    private int IndexOf(TState state)
    {
        if (!indices.TryGetValue(state, out var index))
        {
            index = states.Count;
            indices.Add(state, index);
            states.Add(state);
        }

        return index;
    }
}
