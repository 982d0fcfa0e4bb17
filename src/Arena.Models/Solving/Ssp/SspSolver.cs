using System.Runtime.InteropServices;

namespace Arena.Models.Solving;

/// <summary>A solved SSP.</summary>
internal sealed class SspSolver : SolvedModel
{
    /// <summary>Sweeps restart from their policy's values unless each pass moves them less, by this factor.</summary>
    private const double MinProgress = 2;

    /// <summary>After this many restarts, sweeping adds little to policy iteration.</summary>
    private const int MaxRestarts = 5;

    /// <summary>
    /// A restart is allowed for each so many states, as a smaller model's rounds of policies are cheap.
    /// </summary>
    private const int StatesPerRestart = 30_000;

    /// <summary>A pass that moves the values by less than this share has done all that doubles can.</summary>
    private const double Settled = 1e-13;

    private readonly SspModel model;
    private readonly SspReduction reduction;
    private readonly Optimum optimum;

    public SspSolver(SspModel model, SolveOptions options)
    {
        this.model = model;
        reduction = new(model);
        optimum = Solve(reduction.Equation, options);
        RequireFinite(optimum);
        Values = Array.ConvertAll(reduction.Unknowns[..^1], unknown =>
            unknown == SspReduction.Trapped ? double.PositiveInfinity : ValueOf(unknown, optimum.Values).Rounded);
        Policy = reduction.ActionsOf(optimum.Policy);

        // A value is a ratio of sums of products of one probability from each state, so a relative error in the data
        // grows at most by twice the number of states, however rare the exits are.
        ErrorBound = optimum.RelativeError + MinError + (8 * DataRounding * reduction.Equation.Size);
        GapError = optimum.LargestShare(reduction.Equation.TypicalCost);
    }

    public override double[] Values { get; }

    public override int[] Policy { get; }

    public override double ErrorBound { get; }

    public override double GapError { get; }

    public SspSolution ToSolution()
    {
        var q = LargeArray.Of<double>(model.Problem.PairCount);
        model.Problem.Costs.CopyTo(q);
        var firstOutcome = model.FirstOutcome;
        var successors = model.Successors;
        var probabilities = model.Probabilities;
        var values = Values;
        for (var pair = 0; pair < q.Length; pair++)
        {
            for (var k = firstOutcome[pair]; k < firstOutcome[pair + 1]; k++)
            {
                q[pair] += successors[k] < values.Length ? probabilities[k] * values[successors[k]] : 0;
            }
        }

        return new(
            [.. Values],
            ImmutableCollectionsMarshal.AsImmutableArray(q),
            [.. Policy],
            model.Start.Sum(start => start.Probability * Values[start.State]),
            ErrorBound);
    }

    /// <summary>Q*(s, a) - V*(s) by pair; infinite where either is.</summary>
    public override double[] Gaps() =>
        optimum.Exact is { } exact ? Rational.Within(long.MaxValue, () => Gaps(exact))! : Gaps(optimum.Values);

    private static Optimum Solve(SspEquation equation, SolveOptions options)
    {
        if (options.Method != SolveMethod.PolicyIteration && SspGuess.Of(equation, options) is { } guess)
        {
            return Optimum.Find(equation, GreedyFor(guess, equation));
        }

        var sweeps = new OutwardIteration(equation);
        var moved = sweeps.Pass();
        var restartsLeft = Math.Min(MaxRestarts, equation.Size / StatesPerRestart);
        var bound = new SweepBound(equation, sweeps.Values, sweeps.Policy);
        while (equation.Size >= Optimum.MinSizeForSweeps)
        {
            var isSettled = !(moved > Settled * sweeps.Values.Sum());
            if ((bound.ByCosts() ?? (isSettled ? bound.ByValues() : null)) is { } swept)
            {
                return swept;
            }

            if (isSettled)
            {
                break;
            }

            var before = moved;
            moved = sweeps.Pass();
            if (MinProgress * moved > before && moved > Settled * sweeps.Values.Sum())
            {
                restartsLeft--;
                moved = restartsLeft >= 0 && Restart(sweeps, equation) ? sweeps.Pass() : 0;
            }
        }

        return Optimum.Find(equation, GreedyFor(sweeps.Values, equation));
    }

    /// <summary>A policy that arrives, and is greedy for some values wherever that does.</summary>
    private static Iterate<DoubleDouble> GreedyFor(double[] guess, SspEquation equation)
    {
        int[] policy = [.. equation.Proper];
        DoubleDouble[] values =
            [.. guess.SkipLast(1).Select(value => double.IsFinite(value) ? (DoubleDouble)value : 0)];
        equation.Improve(policy, values, Plain.Precision);
        equation.MakeProper(policy);
        return new(policy, values);
    }

    /// <summary>
    /// Replaces the sweeps' values by those of their policy. Values that are too low rise by one step's cost a sweep,
    /// whereas these are too high, and an improvement spreads through them at once.
    /// </summary>
    private static bool Restart(OutwardIteration sweeps, SspEquation equation)
    {
        var (policy, guess) = GreedyFor(sweeps.Values, equation);
        var values = Optimum.InDoubleDoubles(equation, isTrial: true).Evaluate(policy, guess, Plain.Precision);
        values?.Select(value => value.Rounded).ToArray().CopyTo(sweeps.Values, 0);
        return values is not null;
    }

    private static T ValueOf<T>(int unknown, T[] values)
        where T : struct => unknown < values.Length ? values[unknown] : default;

    private double[] Gaps<T>(T[] values)
        where T : struct, IReal<T>
    {
        var problem = model.Problem;
        var gaps = new double[problem.PairCount];
        Array.Fill(gaps, double.PositiveInfinity);
        for (var state = 0; state < problem.StateCount; state++)
        {
            // Measured against the policy's own action, so that the solver's error cannot give it regret.
            var own = problem.Pair(state, Policy[state]);
            if (Advantage(state, own, values) is not { } best)
            {
                continue;
            }

            var noise = optimum.Errors is { } errors ? ValueOf(reduction.Unknowns[state], errors) : 0;
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                if (Advantage(state, pair, values) is { } advantage)
                {
                    var gap = (advantage - best).Rounded;
                    var isTied = gap <= Tie * Math.Max(problem.Costs[pair], problem.Costs[own])
                        || gap <= Math.Min(noise, Tie * Values[state]);
                    gaps[pair] = isTied ? 0 : gap;
                }
            }
        }

        return gaps;
    }

    /// <summary>Q(s, a) - V(s); null if either is infinite.</summary>
    private T? Advantage<T>(int state, int pair, T[] values)
        where T : struct, IReal<T>
    {
        var unknowns = reduction.Unknowns;
        T total = model.Problem.Costs[pair];
        for (var k = model.FirstOutcome[pair]; k < model.FirstOutcome[pair + 1]; k++)
        {
            var next = unknowns[model.Successors[k]];
            if (next == SspReduction.Trapped || unknowns[state] == SspReduction.Trapped)
            {
                return null;
            }

            total += (ValueOf(next, values) - ValueOf(unknowns[state], values)) * model.Probabilities[k];
        }

        return total;
    }
}
