namespace Arena.Hosting;

/// <summary>
/// Tells a learner of its run with the keys of docs/reference/protocol.md, over pipes and in one process alike.
/// </summary>
internal static class RunMessage
{
    public static Dictionary<string, object> Of(Problem problem, RandomSource agentRandom)
    {
        var message = new Dictionary<string, object>
        {
            ["type"] = "run",
            ["seed"] = agentRandom.Next(),
            ["episodes"] = problem.Episodes,
            ["stepLimit"] = problem.StepLimit,
            ["continuing"] = problem.IsContinuing,
        };
        switch (problem)
        {
            case TabularProblem table:
                Add(table, message);
                break;
            case PositiveProblem system:
                Add(system, message);
                break;
            default:
                throw new InputException($"the protocol cannot describe a {problem.GetType().Name}");
        }

        return message;
    }

    private static void Add(TabularProblem table, Dictionary<string, object> message)
    {
        var states = Enumerable.Range(0, table.StateCount);
        message["kind"] = "tabular";
        message["horizon"] = table.Horizon;
        message["actions"] = states.Select(table.ActionCount);
        message["costs"] = states.Where(_ => !table.Costs.IsEmpty)
            .Select(state => table.Costs.AsSpan(table.FirstPair[state], table.ActionCount(state)).ToArray());
        message["featureRanges"] = FeatureMessages.Declaration(table.StateFeatures?.Items);
        message["pairFeatureRanges"] = FeatureMessages.Declaration(table.PairFeatures?.Items);
    }

    private static void Add(PositiveProblem system, Dictionary<string, object> message)
    {
        message["kind"] = "positive";
        message["s"] = system.StateCosts.ToArray();
        message["r"] = system.InputCosts.ToArray();
        message["blocks"] = system.FirstInput.Zip(system.FirstInput.Skip(1), (first, next) => next - first);
        message["E"] = Enumerable.Range(0, system.StateCount)
            .Select(i => system.Limits.Columns(i).ToArray().Select(j => new[] { j, system.Limits[i, j] }));
        if (system.Structure is { } structure)
        {
            message["structure"] = Enumerable.Range(0, system.StateCount).Select(i => structure.Columns(i).ToArray());
        }
    }
}
