namespace Arena.Agents.Linear;

/// <summary>What the linear learners state: their estimate w'phi, and the policy that is greedy for it.</summary>
internal static class LinearStatements
{
    /// <summary>Of equal actions, the best is the lowest.</summary>
    public static int Greedy(TabularProblem problem, int state, Func<int, int, double> estimate)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var action = 0; action < problem.ActionCount(state); action++)
        {
            var q = estimate(state, action);
            if (q < least)
            {
                best = action;
                least = q;
            }
        }

        return best;
    }

    public static bool WriteValues(TabularProblem problem, Func<int, int, double> estimate, Span<double> values)
    {
        for (var state = 0; state < problem.StateCount; state++)
        {
            for (var action = 0; action < problem.ActionCount(state); action++)
            {
                values[problem.Pair(state, action)] = estimate(state, action);
            }
        }

        return true;
    }
}
