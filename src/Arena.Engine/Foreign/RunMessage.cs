namespace Arena.Engine;

/// <summary>
/// Tells a learner in another language of its run, with the keys of docs/python.md. The Python plugin compiles this
/// file too, so that a learner is told the same over pipes as in one process.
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
        };
        if (problem is TabularProblem table)
        {
            var states = Enumerable.Range(0, table.StateCount);
            message["kind"] = "tabular";
            message["actions"] = states.Select(table.ActionCount);
            message["costs"] = states.Where(_ => !table.Costs.IsEmpty)
                .Select(state => table.Costs.AsSpan(table.FirstPair[state], table.ActionCount(state)).ToArray());
        }
        else if (problem is PositiveProblem system)
        {
            message["kind"] = "positive";
            message["s"] = system.StateCosts.ToArray();
            message["r"] = system.InputCosts.ToArray();
            message["blocks"] = system.FirstInput.Zip(system.FirstInput.Skip(1), (first, next) => next - first);
            message["E"] = Enumerable.Range(0, system.StateCount)
                .Select(i => system.Limits.Columns(i).ToArray().Select(j => new[] { j, system.Limits[i, j] }));
        }

        return message;
    }
}
