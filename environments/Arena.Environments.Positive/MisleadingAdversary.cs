using Arena.Models;

namespace Arena.Environments.Positive;

/// <summary>
/// Spends the budget of condition (pert) of https://arxiv.org/abs/2412.17012 on misleading a learner about the inputs
/// that it only tries out. A unit of an optimal input brings extra flow to the state of the highest p. A unit of any
/// other input loses flow in the states of the highest p that have some. So the estimate of B errs by the budget rho.
/// </summary>
/// <remarks>
/// It leaves alone an input that has carried most of its block's flow. So the optimal gain meets no disturbance, and a
/// learner that is misled pays more in truth.
/// </remarks>
internal sealed class MisleadingAdversary
{
    /// <summary>Of the largest rho that the theorems allow. On the paper's example, that gives its 0.3.</summary>
    private const double DefaultShare = 5.0 / 6;

    private readonly PositiveProblem problem;
    private readonly double[] used;
    private readonly double[] offered;
    private readonly double[] arriving;
    private readonly int[] gain;
    private readonly int[] statesByValue;

    /// <summary>The flow that it may add or remove for each unit of an input.</summary>
    private readonly double perUnit;

    public MisleadingAdversary(PositiveProblem problem, PositiveSolution solution, double? budget)
    {
        this.problem = problem;
        used = new double[problem.InputCount];
        offered = new double[problem.StateCount];
        arriving = new double[problem.StateCount];
        gain = [.. solution.Gain];
        statesByValue = [.. Enumerable.Range(0, problem.StateCount).OrderByDescending(i => solution.Values[i])];
        var limitNorm = problem.Limits.Entries.GroupBy(entry => entry.Column, entry => entry.Value)
            .Select(Enumerable.Sum).DefaultIfEmpty(1).Max();
        perUnit = (budget ?? DefaultShare * problem.StateCosts.Min() / solution.Values.Max()) / limitNorm;
    }

    public void Disturb(PositiveModel model, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> w)
    {
        var added = 0.0;
        var removed = 0.0;
        for (var block = 0; block < x.Length; block++)
        {
            offered[block] += problem.Limits.Dot(block, x);
            for (var j = problem.FirstInput[block]; j < problem.FirstInput[block + 1]; j++)
            {
                used[j] += u[j];
                ref var spent = ref j - problem.FirstInput[block] + 1 == gain[block] ? ref added : ref removed;
                spent += 2 * used[j] < offered[block] ? perUnit * u[j] : 0;
            }
        }

        model.Advance(x, u, arriving);
        foreach (var state in statesByValue)
        {
            w[state] = -Math.Clamp(arriving[state], 0, removed);
            removed += w[state];
        }

        w[statesByValue[0]] += added;
    }
}
