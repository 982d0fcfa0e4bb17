using Arena.Toolkit;

namespace Arena.Agents.Published;

/// <summary>Value iteration in place, from the last solution, for any rule that gives a pair's Q from V.</summary>
internal sealed class Planner(
    TabularProblem problem, TransitionCounts counts, StepCosts costs, Func<int, double[], double> q)
{
    /// <summary>A sampled model can have no way to the goal, and then its values rise for ever.</summary>
    private const int MostSweeps = 1000;

    /// <summary>Iteration ends when no value moves by more than this share of the least cost.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>V by state, and 0 for the goal.</summary>
    public double[] Values { get; } = new double[problem.StateCount + 1];

    /// <summary>The greedy action by state. Of equal actions it takes the least tried.</summary>
    public int[] Policy { get; } = new int[problem.StateCount];

    public void Solve()
    {
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            // Turning at each sweep carries a change quickly, whichever way the states are numbered.
            var change = Sweep(backwards: sweep % 2 == 0);
            if (!(change > Tolerance * costs.Least))
            {
                return;
            }
        }
    }

    private double Sweep(bool backwards)
    {
        var values = Values;
        var first = problem.FirstPair;
        var change = 0.0;
        for (var k = 0; k < Policy.Length; k++)
        {
            var state = backwards ? Policy.Length - 1 - k : k;
            var best = first[state];
            var least = double.PositiveInfinity;
            for (var pair = first[state]; pair < first[state + 1]; pair++)
            {
                var value = q(pair, values);
                if (value < least || (value == least && counts.Visits(pair) < counts.Visits(best)))
                {
                    best = pair;
                    least = value;
                }
            }

            change = double.MaxNative(change, Math.Abs(least - values[state]));
            values[state] = least;
            Policy[state] = best - first[state];
        }

        return change;
    }
}
