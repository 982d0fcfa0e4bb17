namespace Arena.Tools.Searching;

/// <summary>The models within the user's bounds, and how to draw one at random.</summary>
internal sealed class ModelSpace(SearchSettings bounds)
{
    /// <summary>An action has its likeliest outcome, and up to this many others.</summary>
    private const int MaxRareOutcomes = 2;

    /// <summary>Bounds that admit no model in so many tries admit too few to search.</summary>
    private const int MaxTries = 2000;

    /// <summary>An optimal episode is longer than this many times its mean with a chance of about e^-10.</summary>
    private const int StepLimitFactor = 10;

    /// <summary>It leaves room for a learner's first episodes.</summary>
    private const int MinStepLimit = 200;

    public Ladder Costs { get; } = new(bounds.MinCost, bounds.MaxCost);

    /// <summary>The chances of an outcome that is not the likeliest.</summary>
    public Ladder Chances { get; } = new(bounds.MinChance, 0.5m);

    /// <summary>It is the same for all models, so that it tells a learner nothing about one.</summary>
    public int StepLimit => Math.Max(MinStepLimit, StepLimitFactor * (int)Math.Ceiling(MaxOptimalSteps));

    /// <summary>As long as it takes to meet the least chance, and to pass every state. Runs then stay short.</summary>
    private double MaxOptimalSteps => Math.Max((double)(1 / bounds.MinChance), 2 * bounds.States);

    /// <summary>Whether a model keeps to the bounds, offers a choice, and can reach the goal from each state.</summary>
    public bool Admits(SmallModel model) =>
        model.States.All(actions => actions.Length > 0)
        && model.States.Any(actions => actions.Length > 1)
        && model.Pairs.All(pair => model[pair].Chances.All(chance => chance == 0 || chance >= bounds.MinChance))
        && model.Solution.Values.All(double.IsFinite)
        && model.OptimalSteps <= MaxOptimalSteps * (1 + 1e-9);

    public SmallModel Draw(RandomSource random) => FirstAdmitted(() =>
    {
        var states = 1 + random.Next(bounds.States);
        SmallAction[] Actions() =>
            [.. Enumerable.Range(0, 1 + random.Next(bounds.Actions)).Select(_ => DrawAction(states, random))];
        return new([.. Enumerable.Range(0, states).Select(_ => Actions())]);
    });

    /// <summary>The model after one to three random changes.</summary>
    public SmallModel Mutate(SmallModel model, RandomSource random) => FirstAdmitted(() =>
        Enumerable.Range(0, 1 + random.Next(3)).Aggregate(model, (changed, _) => Change(changed, random)));

    private SmallModel FirstAdmitted(Func<SmallModel> draw) =>
        Enumerable.Range(0, MaxTries).Select(_ => draw().Reachable()).FirstOrDefault(Admits)
        ?? throw new InputException("The bounds on states, actions, costs and chances admit next to no model.");

    private SmallAction DrawAction(int states, RandomSource random)
    {
        var likeliest = random.Next(states + 1);
        var chances = new decimal[states + 1];
        chances[likeliest] = 1;
        var action = new SmallAction(Costs.Draw(random), chances);
        for (var rare = random.Next(MaxRareOutcomes + 1); rare > 0; rare--)
        {
            var next = random.Next(states + 1);
            action = next == likeliest ? action : action.WithChance(next, Chances.Draw(random), likeliest);
        }

        return action;
    }

    private SmallModel Change(SmallModel model, RandomSource random)
    {
        var pair = model.Pairs.ElementAt(random.Next(model.Pairs.Count()));
        var action = model[pair];
        var actions = model.States[pair.State];
        int[] rare = [.. action.Outcomes.Except([action.Likeliest])];
        switch (random.Next(6))
        {
            case 0 when actions.Length < bounds.Actions:
                return model.WithActions(pair.State, [.. actions, DrawAction(model.Goal, random)]);
            case 1:
                return model.With(pair, DrawAction(model.Goal, random));
            case 2 or 3 when rare.Length > 0:
                var next = rare[random.Next(rare.Length)];
                return model.With(
                    pair, action.WithChance(next, Chances.Near(action.Chances[next], random), action.Likeliest));
            default:
                return model.With(pair, action with { Cost = Costs.Near(action.Cost, random) });
        }
    }
}
