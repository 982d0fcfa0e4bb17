namespace Arena.Tools.Searching;

/// <summary>The models that are one step simpler than a given one.</summary>
internal sealed class Simplifications(ModelSpace space)
{
    /// <summary>The simplest first. Each is simpler than the model, so shrinking ends.</summary>
    public List<SmallModel> Of(SmallModel model) =>
    [
        .. Candidates(model).Select(simpler => simpler.Reachable()).DistinctBy(simpler => simpler.Id)
            .Where(simpler => Size(simpler).CompareTo(Size(model)) < 0 && space.Admits(simpler))
            .OrderBy(Size),
    ];

    private static (int States, int Pairs, int Outcomes, int Roughness) Size(SmallModel model)
    {
        var actions = model.States.SelectMany(actions => actions).ToList();
        return (
            model.Goal,
            actions.Count,
            actions.Sum(action => action.Outcomes.Count()),
            actions.Sum(action => Ladder.Roughness(action.Cost)
                + RareOutcomes(action).Sum(next => Ladder.Roughness(action.Chances[next]))));
    }

    private static IEnumerable<int> RareOutcomes(SmallAction action) => action.Outcomes.Except([action.Likeliest]);

    private IEnumerable<SmallModel> Candidates(SmallModel model)
    {
        for (var state = 0; state < model.Goal && model.Goal > 1; state++)
        {
            foreach (var instead in Enumerable.Range(0, model.Goal + 1).Except([state]))
            {
                yield return model.Without(state, instead);
            }
        }

        foreach (var pair in model.Pairs)
        {
            yield return model.Without(pair);
            foreach (var next in RareOutcomes(model[pair]))
            {
                yield return model.With(pair, model[pair].WithChance(next, 0, model[pair].Likeliest));
            }

            yield return model.With(pair, Rounded(model[pair], roughness: 1));
        }

        yield return model.WithEach(action => Rounded(action, roughness: 1));
        yield return model.WithEach(action => Rounded(action, roughness: 0));
    }

    private SmallAction Rounded(SmallAction action, int roughness) => RareOutcomes(action).Aggregate(
        action with { Cost = space.Costs.Rounded(action.Cost, roughness) },
        (rounded, next) =>
            rounded.WithChance(next, space.Chances.Rounded(action.Chances[next], roughness), action.Likeliest));
}
