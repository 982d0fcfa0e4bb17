namespace Arena.Tools.Searching;

/// <summary>
/// A model that differs from another in the chances of one action, and in which a wrong action is right.
/// </summary>
/// <param name="Model">The twin itself.</param>
/// <param name="Wrong">The pair that is wrong in the other model.</param>
/// <param name="Changed">The pair whose chances differ: that one, or the optimal one of its state.</param>
internal sealed record Twin(SmallModel Model, (int State, int Action) Wrong, (int State, int Action) Changed);

/// <summary>
/// Finds a model's nearest twin. Only chances differ, so a learner must experiment to tell the two apart, and a guess
/// that wins on one loses on the other.
/// </summary>
internal sealed class Twins(ModelSpace space)
{
    /// <summary>The twin need not punish the other actions by more than this factor, as few twins could.</summary>
    private const double MaxMargin = 2;

    private readonly Dictionary<(string Model, (int, int) Wrong), Twin?> known = [];

    /// <summary>The twin for the costliest mistake that has one; null if none has.</summary>
    public Twin? Of(SmallModel model, Func<(int State, int Action), double> regret) =>
        model.Pairs.OrderByDescending(regret).Select(pair => For(model, pair)).FirstOrDefault(twin => twin is not null);

    /// <summary>
    /// A twin that only just tips the balance would punish nobody. So if insisting on the wrong action multiplies the
    /// cost by f, then doing without it must multiply it by sqrt(f) in the twin, or by as much as it can.
    /// </summary>
    public Twin? For(SmallModel model, (int State, int Action) wrong)
    {
        if (known.TryGetValue((model.Id, wrong), out var best))
        {
            return best;
        }

        var right = (wrong.State, model.Solution.Policy[wrong.State]);
        var loss = model.ValueOfInsisting(wrong) / model.Solution.Values[wrong.State];
        var wanted = Math.Min(Math.Sqrt(loss), MaxMargin);
        var reached = SmallModel.Tie;
        var changes =
            from pair in model.IsOptimal(wrong) ? [] : new[] { wrong, right }
            from action in Variants(model[pair])
            orderby Distance(model[pair], action)
            select new Twin(model.With(pair, action), wrong, pair);
        foreach (var twin in changes.TakeWhile(_ => best is null || reached < wanted))
        {
            var margin = twin.Model.Without(wrong).Solution.Values[wrong.State] / twin.Model.ValueOfInsisting(wrong);
            if (margin > reached && twin.Model.Reachable() == twin.Model && space.Admits(twin.Model))
            {
                (best, reached) = (twin, margin);
            }
        }

        return known[(model.Id, wrong)] = best;
    }

    /// <summary>The squared Hellinger distance, whose inverse is about the tries that tell two actions apart.</summary>
    private static double Distance(SmallAction action, SmallAction other) =>
        action.Chances.Zip(other.Chances, (p, q) => Math.Pow(Math.Sqrt((double)p) - Math.Sqrt((double)q), 2)).Sum();

    /// <summary>Each way to give an outcome another round chance, at the expense of one that the action has.</summary>
    private IEnumerable<SmallAction> Variants(SmallAction action) =>
        from other in action.Outcomes
        from next in Enumerable.Range(0, action.Chances.Length)
        where next != other
        let shared = action.Chances[next] + action.Chances[other]
        from rung in space.Chances.Rungs.Prepend(0)
        where rung <= shared
        from chance in action.Chances[next] > 0 ? new[] { rung } : [rung, shared - rung]
        select action.WithChance(next, chance, other);
}
