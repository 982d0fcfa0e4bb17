namespace Arena.Models.Solving;

/// <summary>Policy iteration on an equation of either kind, in one kind of number.</summary>
/// <param name="equation">The equation.</param>
/// <param name="solverOf">Prepares to solve a chain, given about how large its unknowns are.</param>
internal sealed class PolicyIteration<T>(Equation equation, Func<Chain<T>, double[], IChainSolver<T>> solverOf)
    where T : struct, IReal<T>
{
    /// <summary>Policy iteration takes tens of rounds. Many more mean that rounding keeps it from ending.</summary>
    private const int MaxRounds = 2000;

    /// <summary>After so many rounds, each also tries to leap ahead.</summary>
    private const int RoundsBeforeLeaps = 10;

    /// <summary>A leap that pays is followed by one so much longer, and another by one of half the length.</summary>
    private const int LeapGrowth = 8;

    /// <summary>Residuals are kept this far below the least improvement, so that they cannot pass for one.</summary>
    private const double Margin = 1e-5;

    private (int[] Policy, Chain<T> Chain, IChainSolver<T> Solver)? last;

    public Equation Equation => equation;

    /// <summary>The linear system of a policy.</summary>
    public Chain<T> ChainOf(int[] policy) =>
        last is { } known && known.Policy.AsSpan().SequenceEqual(policy) ? known.Chain : equation.ChainOf<T>(policy);

    /// <summary>The values of a policy; null if they are not finite, or cannot be found in these numbers.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="guess">About what they are.</param>
    /// <param name="accuracy">The largest residual, as a share of the value.</param>
    /// <param name="cost">Gives the cost that a state is to have, from the state and its true cost.</param>
    public T[]? Evaluate(int[] policy, T[] guess, double accuracy, Func<int, T, T>? cost = null)
    {
        var chain = ChainOf(policy);
        if (last?.Chain != chain)
        {
            last = null;
            last = ([.. policy], chain, solverOf(chain, SizesOf(guess)));
        }

        T[] costs = cost is null ? chain.Costs : [.. chain.Costs.Select((own, state) => cost(state, own))];
        var values = last.Value.Solver.Solve(costs, guess, accuracy);
        return values is not null && Array.TrueForAll(values, IsCost) ? values : null;
    }

    /// <summary>
    /// Improves a policy of finite cost until no value can be lowered by a share of it, or until a condition holds.
    /// </summary>
    /// <returns>The last policy that was evaluated, with its values; null if not even the first could be.</returns>
    public Iterate<T>? Run(
        Iterate<T> start, double share, Func<int, T, T>? cost = null, Predicate<int[]>? isEnough = null)
    {
        Iterate<T>? reached = null;
        var next = start;
        var leapLength = LeapGrowth;
        for (var round = 0; round < MaxRounds; round++)
        {
            if (Evaluate(next.Policy, next.Values, Margin * share, cost) is not { } values)
            {
                break;
            }

            reached = next with { Values = values };
            next = new([.. next.Policy], values);
            if (isEnough?.Invoke(next.Policy) == true || !equation.Improve(next.Policy, values, share))
            {
                return reached with { IsFinal = true };
            }

            next = round < RoundsBeforeLeaps ? next : Leap(reached, next.Policy, share, cost, ref leapLength) ?? next;
        }

        return reached;
    }

    /// <summary>Rounding, or the slack of a lower bound, may take a value that counts as 0 below it.</summary>
    private static bool IsCost(T value) =>
        T.Precision == 0 ? value.Sign >= 0 : value.Rounded is > -Equation.MinValue and < double.PositiveInfinity;

    /// <summary>
    /// Tries a policy that goes beyond an improvement, and keeps its choices where its values are lower. Such a mixture
    /// is at least as good as each of the two policies. Returns null if there is nothing to try.
    /// </summary>
    private Iterate<T>? Leap(Iterate<T> reached, int[] improved, double share, Func<int, T, T>? cost, ref int length)
    {
        var rounded = Array.ConvertAll(reached.Values, value => value.Rounded);
        if (equation.Extrapolate(reached.Policy, improved, rounded, length) is not { } tried
            || Evaluate(tried, reached.Values, Margin * share, cost) is not { } values)
        {
            return null;
        }

        var mixture = new Iterate<T>([.. reached.Policy], [.. reached.Values]);
        var lead = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var isLower = (values[i] - reached.Values[i] + Equation.ShareOf(reached.Values[i], share)).Sign < 0;
            if (isLower)
            {
                mixture.Policy[i] = tried[i];
                mixture.Values[i] = values[i];
            }

            if (tried[i] != improved[i])
            {
                lead += isLower ? 1 : -1;
            }
        }

        length = (int)Math.Clamp(lead > 0 ? (long)LeapGrowth * length : length / 2, 1, values.Length);
        equation.Improve(mixture.Policy, mixture.Values, share);
        return mixture;
    }

    /// <summary>A guess of 0 gets the least of the others, as it lies beyond them or has underflowed.</summary>
    private double[] SizesOf(T[] guess)
    {
        static bool IsUseful(double size) => size is > 0 and < double.PositiveInfinity;
        var sizes = Array.ConvertAll(guess, value => value.Rounded);
        var least = sizes.Where(IsUseful).DefaultIfEmpty(equation.TypicalCost).Min();
        return Array.ConvertAll(sizes, size => Math.Max(IsUseful(size) ? size : least, Equation.MinValue));
    }
}

/// <summary>A policy, with its values or a guess at them.</summary>
internal sealed record Iterate<T>(int[] Policy, T[] Values)
{
    /// <summary>Whether policy iteration ended with it, and was not broken off.</summary>
    public bool IsFinal { get; init; }
}
