namespace Arena.Models.Solving;

/// <summary>A solved positive system.</summary>
internal sealed class PositiveSolver : SolvedModel
{
    /// <summary>The gain is first tried after this many sweeps, and again whenever they have grown fourfold.</summary>
    private const int FirstSweeps = 32;

    /// <summary>A smaller system's rounds of policies are cheap, even if each changes only one state.</summary>
    private const int MinSizeForRouting = 200;

    /// <summary>Enough to tell a stable gain from another.</summary>
    private const double RoughAccuracy = 1e-18;

    private readonly PositiveModel model;
    private readonly PositiveEquation sweeps;
    private readonly FlowEquation equation;
    private readonly Optimum optimum;

    public PositiveSolver(PositiveModel model, SolveOptions options)
    {
        this.model = model;
        sweeps = new(model);
        var deficit = Positivity.Require(model.Problem, sweeps.Columns);
        equation = new(model, sweeps.Columns);
        var swept = options.Method == SolveMethod.PolicyIteration && equation.Size >= Optimum.MinSizeForSweeps
            ? new FlowSweeps(model.Problem, sweeps.Columns, equation, deficit).Solve()
            : null;
        optimum = swept ?? Optimum.Find(equation, RoutedGain(options) ?? FindStableGain(options));
        RequireFinite(optimum);
        Values =
            [.. optimum.Values.Select((value, i) => equation.IsInfinite[i] ? double.PositiveInfinity : value.Rounded)];
        Policy = optimum.Policy[..equation.Size];
        ErrorBound = optimum.RelativeError + MinError + (swept is null ? ErrorFromData() : 0);
        GapError = optimum.LargestShare(equation.TypicalCost);
    }

    public override double[] Values { get; }

    public override int[] Policy { get; }

    public override double ErrorBound { get; }

    public override double GapError { get; }

    public PositiveSolution ToSolution() => new(
        [.. Values],
        [.. sweeps.Q(Values)],
        [.. Policy],
        model.Start.Select((x, i) => x > 0 ? x * Values[i] : 0).Sum(),
        ErrorBound);

    /// <summary>For a unit of each block's limit left unused, then of each input. All values must be finite.</summary>
    public override double[] Gaps() =>
        optimum.Exact is { } exact ? Rational.Within(long.MaxValue, () => Gaps(exact))! : Gaps(optimum.Values);

    private Iterate<DoubleDouble>? RoutedGain(SolveOptions options) =>
        options.Method == SolveMethod.PolicyIteration && equation.Size >= MinSizeForRouting
        && new Routing(model.Problem, sweeps.Columns, equation).Solve() is var (gain, values)
            ? IfStable(gain, values, Optimum.InDoubleDoubles(equation))
            : null;

    /// <summary>
    /// Value iteration from below mostly soon leads to one. An expensive input can delay that without limit.
    /// </summary>
    private Iterate<DoubleDouble> FindStableGain(SolveOptions options)
    {
        var iteration = Optimum.InDoubleDoubles(equation, isTrial: true);
        var gain = new int[equation.Size];
        var most = Iteration.SweepsFor(4 * sweeps.Columns.EntryCount);
        var values =
            options.Method == SolveMethod.PolicyIteration ? new double[gain.Length] : sweeps.Approximate(options);
        for (var count = FirstSweeps; count <= Math.Max(FirstSweeps, most); count *= 4)
        {
            values = Iteration.ToRest(values, p => sweeps.P(sweeps.Q(p), gain), count);
            if (!Array.TrueForAll(values, value => Math.Abs(value) < Iteration.Huge))
            {
                break;
            }

            if (IfStable(gain, values, iteration) is { } stable)
            {
                return stable;
            }
        }

        return new Stabilisation(equation).From(gain);
    }

    /// <summary>A gain's policy and values, if its cost is proved finite.</summary>
    private Iterate<DoubleDouble>? IfStable(int[] gain, double[] values, PolicyIteration<DoubleDouble> iteration)
    {
        var policy = equation.PolicyOf(gain, givesUp: false);
        DoubleDouble[] guess =
            [.. values.Select((value, state) => equation.IsUnknown(state) ? (DoubleDouble)value : 0)];
        return iteration.Evaluate(policy, guess, RoughAccuracy) is { } found
            && Optimum.UpperBound(iteration, new(policy, found)) is not null
                ? new(policy, found)
                : null;
    }

    /// <summary>
    /// How far the values may be from those of the numbers that were meant, before they were rounded to doubles. Near
    /// instability that is much. It is the cost of the gain when each step costs its doubt, doubled for other gains.
    /// </summary>
    private double ErrorFromData()
    {
        var loop = new ClosedLoop<DoubleDouble>(model.Problem, sweeps.Columns);
        var doubts = new double[equation.Size];
        for (var state = 0; state < doubts.Length; state++)
        {
            loop.Build(state, Policy);
            doubts[state] = equation.IsUnknown(state)
                ? loop.Rows.Sum(row => loop.Doubt(row, DataRounding) * optimum.Values[row].Rounded)
                : 0;
        }

        var spread = optimum.Exact is { } exact
            ? Rational.Within(Optimum.ExactWork, () => CostOf(doubts, Optimum.InFractions(equation), exact))
            : CostOf(doubts, Optimum.InDoubleDoubles(equation), optimum.Values);
        var share = 2 * (spread ?? double.PositiveInfinity);
        return share < 1 ? share / (1 - share) : double.PositiveInfinity;
    }

    private double? CostOf<T>(double[] doubts, PolicyIteration<T> iteration, T[] values)
        where T : struct, IReal<T>
    {
        var raised =
            iteration.Evaluate(optimum.Policy, values, T.Precision * 1e5, (state, cost) => cost + doubts[state]);
        return raised?.Zip(values, (high, value) => value.Sign == 0 ? 0 : ((high - value) / value).Rounded).Max();
    }

    private double[] Gaps<T>(T[] values)
        where T : struct, IReal<T>
    {
        var problem = model.Problem;
        var gaps = new double[problem.StateCount + problem.InputCount];
        var error = Math.Min(optimum.RelativeError, Tie);
        for (var block = 0; block < problem.StateCount; block++)
        {
            var first = problem.FirstInput[block];
            double CostOf(int choice) => choice == 0 ? 0 : problem.InputCosts[first + choice - 1];
            var (best, bestSize) = equation.Q(block, Policy[block], values, withCosts: true);
            for (var choice = 0; choice <= problem.FirstInput[block + 1] - first; choice++)
            {
                var (q, size) = equation.Q(block, choice, values, withCosts: true);
                var gap = (q - best).Rounded;
                var noise = error * (size + bestSize);
                var isTied = gap <= noise || gap <= Tie * Math.Max(CostOf(choice), CostOf(Policy[block]));
                gaps[choice == 0 ? block : problem.StateCount + first + choice - 1] = isTied ? 0 : gap;
            }
        }

        return gaps;
    }
}
