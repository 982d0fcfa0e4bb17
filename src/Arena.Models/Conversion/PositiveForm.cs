namespace Arena.Models;

/// <summary>
/// A tabular problem written as a positive one, after Bencherki and Rantzer, https://arxiv.org/abs/2412.17012. x_i is
/// the probability of being in state i. A state's cheapest action is "no input", and each other action is an input of
/// the state's block, which costs the difference.
/// </summary>
public sealed class PositiveForm
{
    private readonly int[] idleActions;

    /// <summary>Rewrites a problem whose costs are known.</summary>
    public PositiveForm(TabularProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (problem.Costs.Length != problem.PairCount)
        {
            throw new ArgumentException("The problem must state the cost of every pair.", nameof(problem));
        }

        var n = problem.StateCount;
        idleActions = new int[n];
        var blocks = new int[n];
        var stateCosts = new double[n];
        var inputCosts = new List<double>();
        for (var state = 0; state < n; state++)
        {
            var costs = problem.Costs.Slice(problem.FirstPair[state], problem.ActionCount(state));
            stateCosts[state] = costs.Min();
            idleActions[state] = costs.IndexOf(stateCosts[state]);
            blocks[state] = costs.Length - 1;
            foreach (var cost in costs.RemoveAt(idleActions[state]))
            {
                inputCosts.Add(cost - stateCosts[state]);
            }
        }

        Problem = new(SparseMatrix.Identity(n), blocks, stateCosts, inputCosts);
    }

    /// <summary>The positive problem, in which E is the identity.</summary>
    public PositiveProblem Problem { get; }

    /// <summary>The action that a choice in a state's block stands for: 0 is no input, and j the j-th input.</summary>
    public int Action(int state, int choice)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(choice);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            choice, Problem.FirstInput[state + 1] - Problem.FirstInput[state]);
        var idle = idleActions[state];
        return choice == 0 ? idle
            : choice <= idle ? choice - 1
            : choice;
    }
}
