namespace Arena.Models.Solving;

/// <summary>
/// The equation p = s + A'p + sum_i min(r_i + B_i'p, 0) E_i, over the states whose value is neither 0 nor known to be
/// infinite. The others keep the value 0 here, and no allowed choice feeds an infinite one.
/// </summary>
/// <remarks>
/// A policy is a gain, and then a flag for each state. A state whose flag is set gives up: it pays a ceiling and is
/// done with. That gives policy iteration a start when no stabilising gain is known.
/// </remarks>
internal sealed class FlowEquation : Equation
{
    /// <summary>The exact arithmetic that checking one entry of the model takes, with room to spare.</summary>
    private const long WorkPerEntry = 2000;

    private readonly PositiveModel model;
    private readonly PositiveProblem problem;
    private readonly ModelColumns columns;
    private readonly bool[] isZero;

    /// <summary>The sum of each state's shares in the limits of all blocks.</summary>
    private readonly double[] shares;

    private bool[] isAllowed;

    public FlowEquation(PositiveModel model, ModelColumns columns)
    {
        this.model = model;
        this.columns = columns;
        problem = model.Problem;
        bool[] pays = [.. problem.StateCosts.Select(cost => cost > 0)];
        if (pays.Contains(false))
        {
            Avoidance.Extend(model, pays, mustBeFree: true);
        }

        isZero = Array.ConvertAll(pays, mustPay => !mustPay);
        IsInfinite = new bool[Size];
        isAllowed = new bool[Size + problem.InputCount];
        Array.Fill(isAllowed, true);
        shares = new double[Size];
        for (var state = 0; state < Size; state++)
        {
            foreach (var share in columns.Limits.Values(state))
            {
                shares[state] += share;
            }
        }

        TypicalCost = Median([.. problem.StateCosts, .. problem.InputCosts]);
    }

    public int Size => problem.StateCount;

    public override double TypicalCost { get; }

    /// <summary>The exact arithmetic that checking a proof may take, which grows with the model.</summary>
    public long ProofWork => Optimum.ExactWork + (WorkPerEntry * columns.EntryCount);

    /// <summary>The states whose values have been proved infinite.</summary>
    public bool[] IsInfinite { get; }

    /// <summary>Giving up costs the largest cost of the model, times 2 to this power.</summary>
    public int CeilingExponent { get; set; }

    public override bool IsUnknown(int row) => !isZero[row] && !IsInfinite[row];

    public bool GivesUp(int[] policy) => policy.AsSpan(Size).Contains(1);

    /// <summary>
    /// The policy of a gain, made of allowed choices, in which every unknown state gives up or none does.
    /// </summary>
    public int[] PolicyOf(IEnumerable<int> gain, bool givesUp) =>
    [
        .. gain.Select((choice, block) => Allowed(block)[choice] ? choice : Math.Max(0, Allowed(block).IndexOf(true))),
        .. Enumerable.Range(0, Size).Select(state => givesUp && IsUnknown(state) ? 1 : 0),
    ];

    /// <summary>Takes out states whose values are infinite, and all that cannot keep from feeding them.</summary>
    public void Exclude(IEnumerable<int> states)
    {
        foreach (var state in states)
        {
            IsInfinite[state] = true;
        }

        isAllowed = Avoidance.Extend(model, IsInfinite, mustBeFree: false);
    }

    public T Ceiling<T>()
        where T : struct, IReal<T>
    {
        T half = Math.ScaleB(1, CeilingExponent / 2);
        var largest = problem.StateCosts.Concat(problem.InputCosts).Max();
        return half * half * Math.ScaleB(1, largest > 0 ? Math.ILogB(largest) : 0);
    }

    public override Chain<T> ChainOf<T>(int[] policy)
    {
        var chain = new Chain<T>(Size, isStochastic: false);
        var loop = new ClosedLoop<T>(problem, columns);
        var ceiling = GivesUp(policy) ? Ceiling<T>() : default;
        T one = 1;
        for (var state = 0; state < Size; state++)
        {
            var exit = one;
            if (!IsUnknown(state) || policy[Size + state] == 1)
            {
                chain.EndRow(IsUnknown(state) ? ceiling : default, exit);
                continue;
            }

            var cost = loop.Build(state, policy);
            foreach (var row in loop.Rows)
            {
                if (IsUnknown(row) && loop.IsPositive(row))
                {
                    exit -= loop.Entry(row);
                    if (row != state)
                    {
                        chain.Add(row, loop.Entry(row));
                    }
                }
            }

            chain.EndRow(cost, exit);
        }

        return chain;
    }

    public override bool Improve<T>(int[] policy, T[] values, double share)
    {
        var isChanged = false;
        for (var block = 0; block < Size; block++)
        {
            isChanged |= ImproveChoice(block, policy, values, share, withCosts: true);
        }

        if (GivesUp(policy))
        {
            var carryingOn = ChainOf<T>(PolicyOf(policy[..Size], givesUp: false));
            for (var state = 0; state < Size; state++)
            {
                if (policy[Size + state] == 1
                    && (carryingOn.Residual(state, values) + ShareOf(values[state], share)).Sign < 0)
                {
                    policy[Size + state] = 0;
                    isChanged = true;
                }
            }
        }

        return isChanged;
    }

    /// <summary>The states, among some, at which a gain can make (A + BK)'y less than y.</summary>
    public List<int> Shrinking(List<int> states, Rational[] y)
    {
        var gain = new int[Size];
        var isChosen = new bool[Size];
        var loop = new ClosedLoop<Rational>(problem, columns);
        return states.FindAll(state =>
        {
            foreach (var block in columns.Limits.Columns(state))
            {
                if (!isChosen[block])
                {
                    isChosen[block] = true;
                    gain[block] = Math.Max(0, Allowed(block).IndexOf(true));
                    ImproveChoice(block, gain, y, share: 0, withCosts: false);
                }
            }

            loop.Build(state, gain);
            var shortfall = y[state];
            foreach (var row in loop.Rows)
            {
                shortfall -= IsUnknown(row) && loop.IsPositive(row) ? loop.Entry(row) * y[row] : default;
            }

            return !IsUnknown(state) || shortfall.Sign > 0;
        });
    }

    /// <summary>r + B'p for a block's choice, and the sum of the sizes of its terms.</summary>
    public (T Value, double Size) Q<T>(int block, int choice, T[] values, bool withCosts)
        where T : struct, IReal<T>
    {
        if (choice == 0)
        {
            return default;
        }

        var input = problem.FirstInput[block] + choice - 1;
        var size = withCosts ? problem.InputCosts[input] : 0;
        T total = size;
        var rows = columns.Inputs.Columns(input);
        var entries = columns.Inputs.Values(input);
        for (var k = 0; k < rows.Length; k++)
        {
            total = values[rows[k]].Sign == 0 ? total : total + (values[rows[k]] * entries[k]);
            size += Math.Abs(values[rows[k]].Rounded * entries[k]);
        }

        return (total, size);
    }

    /// <summary>Which of a block's choices feed no infinite state.</summary>
    public Span<bool> Allowed(int block) => Avoidance.ChoicesOf(problem, block, isAllowed);

    /// <summary>Like <see cref="Improve"/>, but for one block's choice, and if asked as if inputs were free.</summary>
    private bool ImproveChoice<T>(int block, int[] policy, T[] values, double share, bool withCosts)
        where T : struct, IReal<T>
    {
        var allowed = Allowed(block);
        var present = policy[block];
        var (least, presentSize) = Q(block, present, values, withCosts);
        least -= share > 0 ? ShareOf<Plain>(MinValueFed(block, values), share) : 0;
        for (var choice = 0; choice < allowed.Length; choice++)
        {
            if (choice != present && allowed[choice])
            {
                var (q, size) = Q(block, choice, values, withCosts);
                var rounding = T.Precision > 0 ? T.Precision * (size + presentSize) : 0;
                if ((q + rounding - least).Sign < 0)
                {
                    least = q;
                    policy[block] = choice;
                }
            }
        }

        return policy[block] != present;
    }

    /// <summary>
    /// If no block's q falls by more than a share of this, no state's value falls by more than that share.
    /// </summary>
    private double MinValueFed<T>(int block, T[] values)
        where T : struct, IReal<T>
    {
        var least = double.PositiveInfinity;
        foreach (var state in problem.Limits.Columns(block))
        {
            least = IsInfinite[state] ? least : Math.Min(least, values[state].Rounded / shares[state]);
        }

        return double.IsFinite(least) ? least : 0;
    }
}
