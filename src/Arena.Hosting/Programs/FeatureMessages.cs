namespace Arena.Hosting;

/// <summary>Features as the protocol of docs/reference/protocol.md has them.</summary>
internal static class FeatureMessages
{
    /// <summary>The name and the range of each entry.</summary>
    public static object Declaration(IEnumerable<Feature>? items) =>
        (items ?? []).Select(item => new object[] { item.Name, item.Low, item.High });

    /// <summary>Adds the vector of a state, and one for each of its actions, as far as the problem has them.</summary>
    public static Dictionary<string, object> Add(Dictionary<string, object> message, TabularProblem problem, int state)
    {
        if ((uint)state >= (uint)problem.StateCount)
        {
            return message;
        }

        var vector = new FeatureVector();
        if (problem.StateFeatures is { } ofStates)
        {
            ofStates.Get(state, vector);
            message["features"] = Entries(vector);
        }

        if (problem.PairFeatures is { } ofPairs)
        {
            message["pairFeatures"] = Enumerable.Range(0, problem.ActionCount(state)).Select(action =>
            {
                ofPairs.Get(state, action, vector);
                return Entries(vector);
            }).ToList();
        }

        return message;
    }

    /// <summary>Each entry that is not 0, as its index and its value.</summary>
    private static List<double[]> Entries(FeatureVector vector) =>
        [.. vector.Indices.ToArray().Zip(vector.Values.ToArray(), (index, value) => new[] { index, value })];
}
