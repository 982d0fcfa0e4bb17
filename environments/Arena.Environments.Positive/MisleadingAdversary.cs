using Arena.Models;

namespace Arena.Environments.Positive;

/// <summary>
/// Spends the budget rho of condition (pert) of https://arxiv.org/abs/2412.17012 on making the optimal choices look
/// bad. Each unit of a block's limit that takes the optimal choice brings extra flow to the state of the highest p.
/// That is linear in x and u, so no amount of data corrects it. Half of the budget goes to the error in A, and half to
/// B.
/// </summary>
internal sealed class MisleadingAdversary
{
    /// <summary>Of the largest rho that the theorems allow. On the paper's example, that gives its 0.3.</summary>
    private const double DefaultShare = 5.0 / 6;

    private readonly PositiveProblem problem;
    private readonly int[] optimalGain;
    private readonly int costliest;

    /// <summary>The flow that it adds for each such unit.</summary>
    private readonly double perUnit;

    public MisleadingAdversary(PositiveProblem problem, PositiveSolution solution, double? budget)
    {
        this.problem = problem;
        optimalGain = [.. solution.Gain];
        costliest = solution.Values.IndexOf(solution.Values.Max());
        var limitNorm = problem.Limits.Entries.GroupBy(entry => entry.Column, entry => entry.Value)
            .Select(Enumerable.Sum).DefaultIfEmpty(1).Max();
        var rho = budget ?? DefaultShare * problem.StateCosts.Min() / solution.Values.Max();
        perUnit = rho / 2 / limitNorm;
    }

    public void Disturb(ReadOnlySpan<double> state, ReadOnlySpan<double> input, Span<double> disturbance)
    {
        disturbance.Clear();
        for (var block = 0; block < optimalGain.Length; block++)
        {
            var inputs = input[problem.FirstInput[block]..problem.FirstInput[block + 1]];
            var idle = inputs.IsEmpty ? 0 : problem.Limits.Dot(block, state);
            foreach (var amount in inputs)
            {
                idle -= amount;
            }

            disturbance[costliest] += perUnit * (optimalGain[block] > 0 ? inputs[optimalGain[block] - 1] : idle);
        }
    }
}
