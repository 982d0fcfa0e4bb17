using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>A policy and values of an equation, with what has been proved of them.</summary>
/// <param name="Policy">A policy of finite cost.</param>
/// <param name="Values">Its values.</param>
/// <param name="Errors">How far each value may be from the optimal one; null if nothing is proved.</param>
internal sealed record Optimum(int[] Policy, DoubleDouble[] Values, double[]? Errors)
{
    /// <summary>
    /// The error that is aimed for, as a share of a value or of a typical step's cost, whichever is less. Gaps are
    /// differences of values, and so need the second.
    /// </summary>
    public const double Aim = 1e-7;

    /// <summary>Exact arithmetic may take some seconds.</summary>
    public const long ExactWork = 300_000_000;

    /// <summary>With more unknowns, exact arithmetic would only use up its work.</summary>
    public const int MaxExactUnknowns = 5000;

    /// <summary>
    /// From this many unknowns on, the values of sweeps are kept if they prove accurate. A smaller model is worth the
    /// last digits that evaluating its policy gives.
    /// </summary>
    public const int MinSizeForSweeps = 5000;

    /// <summary>The relative error at which the values of sweeps are kept, if their gaps are accurate too.</summary>
    private const double SweptError = 1e-8;

    /// <summary>The share of its value by which each cost is raised to find an upper bound.</summary>
    private const double UpperSlack = 1e-25;

    /// <summary>
    /// The shares of its value by which each cost is lowered to find a lower bound. The error is about the share times
    /// the length of an episode. A large share is tried first, as it leaves fewer near-ties to settle.
    /// </summary>
    private static readonly double[] Slacks = [1e-13, 1e-18, 1e-23, 1e-27];

    /// <summary>The values as fractions, if they were found exactly.</summary>
    public Rational[]? Exact { get; init; }

    /// <summary>The largest error as a share of its value.</summary>
    public double RelativeError => LargestShare(double.PositiveInfinity);

    /// <summary>Improves a policy of finite cost, in as much precision as it takes to prove it optimal.</summary>
    public static Optimum Find(Equation equation, Iterate<DoubleDouble> start)
    {
        var iteration = InDoubleDoubles(equation);
        var best = new Optimum(start.Policy, start.Values, Errors: null);
        foreach (var slack in Slacks)
        {
            if (iteration.Run(new(best.Policy, best.Values), slack / 4) is not { } reached)
            {
                break;
            }

            var bounded = Bound(iteration, reached, slack);
            best = bounded.RelativeError <= best.RelativeError ? bounded : best;
            if (best.LargestShare(equation.TypicalCost) <= Aim)
            {
                break;
            }
        }

        var hasLostValues = Enumerable.Range(0, best.Values.Length)
            .Any(row => best.Values[row].Sign == 0 && equation.IsUnknown(row));
        var isAccurate = best.LargestShare(equation.TypicalCost) <= Aim && !hasLostValues;

        // Rounding may have led to a policy of infinite cost, which the first one is known not to be.
        return isAccurate || start.Values.Length > MaxExactUnknowns
            ? best
            : FindExactly(equation, new(best.Policy, best.Values), start.Policy) ?? best;
    }

    /// <summary>Swept values whose errors are a share of some weights; null if that is not accurate enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Optimum? OfSweeps(
        Equation equation, int[] policy, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double share)
    {
        var errors = new double[values.Length];
        var found = new Optimum(policy, new DoubleDouble[values.Length], errors);
        for (var i = 0; i < values.Length; i++)
        {
            found.Values[i] = values[i];
            errors[i] = share * weights[i];
        }

        return found.RelativeError <= SweptError && found.LargestShare(equation.TypicalCost) <= Aim ? found : null;
    }

    public static PolicyIteration<DoubleDouble> InDoubleDoubles(Equation equation, bool isTrial = false) =>
        new(equation, (chain, sizes) => new RefiningSolver(chain, sizes, isTrial));

    public static PolicyIteration<Rational> InFractions(Equation equation) =>
        new(equation, (chain, sizes) => new ExactSolver(chain, sizes));

    /// <summary>
    /// Values just above a policy's, for which v &gt;= c + Mv; null if none are found. They prove its cost finite,
    /// which small residuals do not: beside large enough values, any cost is small.
    /// </summary>
    public static DoubleDouble[]? UpperBound(PolicyIteration<DoubleDouble> iteration, Iterate<DoubleDouble> reached)
    {
        var raised = Shifted(iteration.Equation, reached, UpperSlack);
        return iteration.Evaluate(reached.Policy, reached.Values, UpperSlack / 4, raised) is { } upper
            && Array.TrueForAll(upper, value => value.Sign >= 0)
            && HasResidualsOfSign(-1, iteration.ChainOf(reached.Policy), upper)
                ? upper
                : null;
    }

    /// <summary>Whether v &lt;= c + Mv under every policy. Then v is at most the optimal values.</summary>
    private static bool IsLowerBound(PolicyIteration<DoubleDouble> iteration, Iterate<DoubleDouble> candidate)
    {
        int[] greedy = [.. candidate.Policy];
        iteration.Equation.Improve(greedy, candidate.Values, share: 0);
        return HasResidualsOfSign(1, iteration.ChainOf(greedy), candidate.Values);
    }

    /// <summary>The largest error as a share of its value or of a cost, whichever is less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LargestShare(double cost)
    {
        var largest = Errors is null ? double.PositiveInfinity : 0;
        for (var i = 0; i < Errors?.Length; i++)
        {
            var least = Math.Min(Math.Max(Values[i].Rounded - Errors[i], Equation.MinValue), cost);
            largest = Math.Max(largest, Errors[i] == 0 ? 0 : Math.Abs(Errors[i]) / least);
        }

        return largest;
    }

    /// <summary>
    /// Solves the equation again with every cost a little higher, and a little lower. The slack is wider than the
    /// residuals that solving leaves, so the two solutions satisfy inequalities that put the optimum between them.
    /// </summary>
    private static Optimum Bound(PolicyIteration<DoubleDouble> iteration, Iterate<DoubleDouble> reached, double slack)
    {
        // The upper bound needs no other policy, so its slack can be the least, and it can serve as the values.
        if (UpperBound(iteration, reached) is not { } upper)
        {
            return new(reached.Policy, reached.Values, Errors: null);
        }

        var lower = iteration.Run(reached, slack / 4, Shifted(iteration.Equation, reached, -slack));
        var values = Array.ConvertAll(upper, value => value.Rounded < Equation.MinValue ? default : value);
        return lower is not null && IsLowerBound(iteration, lower)
            ? new(reached.Policy, values, [.. upper.Zip(lower.Values, (high, low) => (high - low).Rounded)])
            : new(reached.Policy, reached.Values, Errors: null);
    }

    private static Func<int, DoubleDouble, DoubleDouble> Shifted(
        Equation equation, Iterate<DoubleDouble> reached, double share) =>
        (row, cost) => equation.IsUnknown(row) ? cost + Equation.ShareOf(reached.Values[row], share) : cost;

    private static bool HasResidualsOfSign(int sign, Chain<DoubleDouble> chain, DoubleDouble[] values) =>
        Enumerable.Range(
            0, chain.Size).All(row => sign * chain.Residual(row, values).Rounded >= chain.Rounding(row, values));

    private static Optimum? FindExactly(Equation equation, Iterate<DoubleDouble> known, int[] safe) =>
        Rational.Within(ExactWork, () =>
        {
            var guess = Array.ConvertAll(
                known.Values, value => double.IsFinite(value.Rounded) ? (Rational)value.Rounded : default);
            var iteration = InFractions(equation);
            var exact = iteration.Run(new(known.Policy, guess), share: 0) ?? iteration.Run(new(safe, guess), share: 0);
            return exact is { IsFinal: true }
                ? new Optimum(
                    exact.Policy, [.. exact.Values.Select(v => (DoubleDouble)v.Rounded)], new double[guess.Length])
                {
                    Exact = exact.Values,
                }
                : null;
        });
}
