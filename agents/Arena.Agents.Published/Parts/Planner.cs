using Arena.Toolkit;

namespace Arena.Agents.Published;

/// <summary>Value iteration for any rule that gives a pair's Q from V.</summary>
/// <remarks>
/// Where Q is a cost plus a mean of V, it falls by no more than V does. A pair whose last Q, less all that V has fallen
/// since, is still above the best action's cannot be the best, and is passed over. That changes no result.
/// </remarks>
internal sealed class Planner(
    TabularProblem problem, TransitionCounts counts, StepCosts costs, Func<int, double[], double> q)
{
    /// <summary>A pair is passed over only if it is worse by this share, which is far more than rounding.</summary>
    private const double Margin = 1e-9;

    /// <summary>
    /// A sampled model can have no way to the goal, and then its values rise for ever. With their jumps, so many sweeps
    /// take the values as far as a thousand plain ones would.
    /// </summary>
    private const int MaxSweeps = 40;

    /// <summary>Iteration ends when no value moves by more than this share of the least cost.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The papers set no limit, but with a width of 0 a model can have no way to the goal.</summary>
    private const int MaxSweepsFromZero = 100_000;

    /// <summary>
    /// By pair: its last Q, plus <see cref="fall"/> at that time. It is 0 where Q must be found anew.
    /// </summary>
    private readonly double[] floors = new double[problem.PairCount];

    private readonly Extrapolation extrapolation = new(problem.StateCount + 1);

    /// <summary>The sum over all sweeps of the largest fall of a value.</summary>
    private double fall;

    /// <summary>V by state, and 0 for the goal.</summary>
    public double[] Values { get; } = new double[problem.StateCount + 1];

    /// <summary>The greedy action by state. Of equal actions it takes the least tried.</summary>
    public int[] Policy { get; } = new int[problem.StateCount];

    /// <summary>Says that a pair's rule has changed, for <see cref="SolveAgain"/>.</summary>
    public void Forget(int pair) => floors[pair] = 0;

    /// <summary>Iterates in place, from the last solution. Any pair's rule may have changed.</summary>
    public void Solve()
    {
        Array.Clear(floors);
        fall = 0;
        SolveAgain();
    }

    /// <summary>Like <see cref="Solve"/>, where only the rules that were forgotten have changed.</summary>
    public void SolveAgain()
    {
        extrapolation.Restart();
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            fall += sweep > 0 && sweep % 2 == 0 ? extrapolation.Apply(Values) : 0;

            // Turning at each sweep carries a change quickly, whichever way the states are numbered.
            var change = Sweep(Values, backwards: sweep % 2 == 0);
            if (!(change > Tolerance * costs.Least))
            {
                return;
            }
        }
    }

    /// <summary>
    /// Iterates as the papers do: from 0, with each sweep reading only the one before. The policy is greedy for
    /// <see cref="Values"/>, which one more sweep would move by at most the tolerance.
    /// </summary>
    /// <returns>False if it stopped because a value passed the ceiling.</returns>
    public bool SolveFromZero(double tolerance, double ceiling = double.PositiveInfinity)
    {
        var next = new double[Values.Length];
        for (var sweep = 0; sweep < MaxSweepsFromZero; sweep++)
        {
            next.CopyTo(Values, 0);
            Array.Clear(floors);
            var change = Sweep(next, backwards: false);
            if (next.Max() > ceiling)
            {
                return false;
            }

            if (change <= tolerance)
            {
                break;
            }
        }

        return true;
    }

    private double Sweep(double[] target, bool backwards)
    {
        var values = Values;
        var policy = Policy;
        var floor = floors;
        var first = problem.FirstPair;
        var fallBefore = fall;
        var change = 0.0;
        var largestFall = 0.0;
        for (var k = 0; k < policy.Length; k++)
        {
            var state = backwards ? policy.Length - 1 - k : k;
            var lastBest = first[state] + policy[state];
            var best = lastBest;
            var least = q(best, values);
            floor[best] = least + fallBefore;
            var hopeless = (least + fall + largestFall) * (1 + Margin);
            for (int pair = first[state], end = first[state + 1]; pair < end; pair++)
            {
                if (floor[pair] > hopeless || pair == lastBest)
                {
                    continue;
                }

                var value = q(pair, values);
                floor[pair] = value + fallBefore;
                if (value < least || (value == least && IsPreferred(pair, best)))
                {
                    best = pair;
                    least = value;
                }
            }

            change = double.MaxNative(change, Math.Abs(least - values[state]));
            largestFall = double.MaxNative(largestFall, values[state] - least);
            target[state] = least;
            policy[state] = best - first[state];
        }

        fall += largestFall;
        return change;
    }

    private bool IsPreferred(int pair, int other) =>
        counts.Visits(pair) < counts.Visits(other) || (counts.Visits(pair) == counts.Visits(other) && pair < other);
}
