using static System.FormattableString;

namespace Arena.Engine;

/// <summary>Holds a problem's features to their declaration, in each state that it is shown.</summary>
internal sealed class FeatureAudit(TabularProblem problem)
{
    private readonly HashSet<int> checkedStates = [];
    private readonly FeatureVector vector = new();
    private readonly FeatureVector again = new();

    /// <summary>Throws <see cref="RuleException"/> at a fault.</summary>
    public void Check(int state)
    {
        if (!checkedStates.Add(state))
        {
            return;
        }

        if (problem.StateFeatures is { } ofStates)
        {
            Check(ofStates.Items, $"state {state}", filled => ofStates.Get(state, filled));
        }

        for (var action = 0; problem.PairFeatures is { } ofPairs && action < problem.ActionCount(state); action++)
        {
            Check(ofPairs.Items, $"action {action} in state {state}", filled => ofPairs.Get(state, action, filled));
        }
    }

    private void Check(IReadOnlyList<Feature> items, string owner, Action<FeatureVector> get)
    {
        get(vector);
        get(again);
        if (!vector.Indices.SequenceEqual(again.Indices) || !vector.Values.SequenceEqual(again.Values))
        {
            throw new RuleException($"the features of {owner} differ from one call to the next");
        }

        var indices = vector.Indices.ToArray();
        if (indices.Any(index => (uint)index >= (uint)items.Count) || indices.Distinct().Count() < indices.Length)
        {
            throw new RuleException(
                $"the features of {owner} set the entries {string.Join(", ", indices)}, but may set each of 0 to "
                + $"{items.Count - 1} only once");
        }

        var values = new double[items.Count];
        vector.CopyTo(values);
        foreach (var ((name, low, high), value) in items.Zip(values))
        {
            if (!(value >= low && value <= high && double.IsFinite(high - low)))
            {
                throw new RuleException(
                    Invariant($"the feature \"{name}\" of {owner} is {value}, ")
                    + Invariant($"but must lie in its finite range, {low} to {high}"));
            }
        }
    }
}
