namespace Arena.Models.Solving;

/// <summary>
/// Solves a positive system that only routes mass as the SSP that it is: no column of A + BK sums to more than 1, and
/// no state limits two blocks. Sweeps and rounds of policies need a step for each link of a long way, where the SSP's
/// searches do not. What leaves the system, or reaches a state of value 0, reaches the goal.
/// </summary>
internal sealed class Routing(PositiveProblem problem, ModelColumns columns, FlowEquation equation)
{
    /// <summary>A column may sum to this much more than 1, by rounding.</summary>
    private const double MaxExcess = 1e-12;

    private readonly ClosedLoop<DoubleDouble> loop = new(problem, columns);
    private readonly int[] gain = new int[equation.Size];

    /// <summary>
    /// Excludes the states whose values are infinite, and returns a guess at the optimal gain and its values. Returns
    /// null if the system is no SSP.
    /// </summary>
    public (int[] Gain, double[] Values)? Solve()
    {
        if (Build() is not { } ssp)
        {
            return null;
        }

        var solved = new SspSolver(ssp, new());
        var states = Enumerable.Range(0, equation.Size).Where(equation.IsUnknown).ToList();
        var infinite = states.FindAll(state => double.IsInfinity(solved.Values[state]));
        if (!KeepTheirMassExactly(infinite))
        {
            return null;
        }

        foreach (var state in states.Except(infinite))
        {
            Choose(state, Choices(state)[solved.Policy[state]]);
        }

        equation.Exclude(infinite);
        return (gain, solved.Values);
    }

    private SspModel? Build()
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < equation.Size; state++)
        {
            builder.AddState();
            if (!equation.IsUnknown(state))
            {
                builder.AddAction().AddOutcome(SspModelBuilder.Goal, probability: 1, cost: 0);
            }
            else if (columns.Limits.Columns(state).Length > 1
                || !Choices(state).TrueForAll(choice => TryAddAction(builder, state, choice)))
            {
                return null;
            }
        }

        return builder.Build();
    }

    private bool TryAddAction(SspModelBuilder builder, int state, int choice)
    {
        Choose(state, choice);
        var cost = loop.Build(state, gain).Rounded;
        var exit = Exit(loop).Rounded;
        if (!(exit >= -MaxExcess && double.IsFinite(cost)))
        {
            return false;
        }

        builder.AddAction().AddOutcome(SspModelBuilder.Goal, Math.Max(0, exit), cost);
        foreach (var row in loop.Rows)
        {
            builder.AddOutcome(row, IsSuccessor(row) ? loop.Entry(row).Rounded : 0, cost);
        }

        return true;
    }

    /// <summary>
    /// Under any gain, a state of infinite value in the SSP feeds a closed set of such states with no way to the goal.
    /// If no mass leaks from that set either, the state's value in the system is infinite too.
    /// </summary>
    private bool KeepTheirMassExactly(List<int> states)
    {
        var exact = new ClosedLoop<Rational>(problem, columns);
        bool IsExact(int state, int choice)
        {
            Choose(state, choice);
            loop.Build(state, gain);
            exact.Build(state, gain);
            return Exit(loop).Sign > 0 || Exit(exact).Sign <= 0;
        }

        return Rational.Within(
            equation.ProofWork,
            () => states.TrueForAll(state => Choices(state).TrueForAll(choice => IsExact(state, choice))));
    }

    /// <summary>The share of the last column that goes to none of its successors.</summary>
    private T Exit<T>(ClosedLoop<T> column)
        where T : struct, IReal<T>
    {
        T exit = 1;
        foreach (var row in loop.Rows)
        {
            exit -= IsSuccessor(row) ? column.Entry(row) : default;
        }

        return exit;
    }

    private bool IsSuccessor(int row) => equation.IsUnknown(row) && loop.IsPositive(row);

    /// <summary>The allowed choices of the block that a state limits, which are its actions.</summary>
    private List<int> Choices(int state) => columns.Limits.Columns(state) is [var block]
        ? [.. Enumerable.Range(0, equation.Allowed(block).Length).Where(choice => equation.Allowed(block)[choice])]
        : [0];

    private void Choose(int state, int choice)
    {
        if (columns.Limits.Columns(state) is [var block])
        {
            gain[block] = choice;
        }
    }
}
