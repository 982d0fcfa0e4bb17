using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Bounds the error of an SSP's swept values v by their residuals. Adding e times some weights w to v moves a choice's
/// residual by e(w - Mw). If that outweighs every residual, then v - ew is a lower bound and v + ew an upper one.
/// </summary>
/// <param name="equation">The equation.</param>
/// <param name="values">By unknown, and last a 0 for the goal.</param>
/// <param name="policy">Greedy for them.</param>
internal sealed class SweepBound(SspEquation equation, double[] values, int[] policy)
{
    /// <summary>Weights are swept at most this often.</summary>
    private const int MaxSweeps = 128;

    /// <summary>With w = v, for which w - Mw is a step's cost. This proves nothing where a good step is free.</summary>
    public Optimum? ByCosts() => Prove(values);

    /// <summary>
    /// With w near to v + Mw under the policy, for which w - Mw is about v even where a step is free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Optimum? ByValues()
    {
        double[] weights = [.. values];
        var extrapolation = new Extrapolation(weights.Length);
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var isSettled = true;
            for (var unknown = 0; unknown < equation.Size; unknown++)
            {
                var weight = values[unknown] + equation.Expected(policy[unknown], weights);
                isSettled &= Math.Abs(weight - weights[unknown]) <= values[unknown] / 4;
                weights[unknown] = weight;
            }

            if (isSettled)
            {
                return Prove(weights);
            }

            extrapolation.Apply(weights);
        }

        return null;
    }

    /// <summary>The bound with the least e that serves; null if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Optimum? Prove(double[] weights)
    {
        var least = 0.0;
        var greatest = double.PositiveInfinity;
        for (var unknown = 0; unknown < equation.Size; unknown++)
        {
            for (var choice = equation.FirstChoice[unknown]; choice < equation.FirstChoice[unknown + 1]; choice++)
            {
                var terms = 3 + equation.FirstOutcome[choice + 1] - equation.FirstOutcome[choice];
                var rounding = terms * Iteration.Rounding;
                var value = equation.ValueOf(choice, values);
                var excess = values[unknown] - value;
                var residual = (choice == policy[unknown] ? Math.Abs(excess) : excess) + (rounding * value);
                var margin = weights[unknown] - ((1 + rounding) * equation.Expected(choice, weights));
                if (margin > 0)
                {
                    least = Math.Max(least, residual / margin);
                }
                else if (residual < 0)
                {
                    greatest = Math.Min(greatest, residual / Math.Min(margin, -double.Epsilon));
                }
                else
                {
                    return null;
                }
            }
        }

        return least < greatest ? Optimum.OfSweeps(equation, policy, values.AsSpan(..^1), weights, least) : null;
    }
}
