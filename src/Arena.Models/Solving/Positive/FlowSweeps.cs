using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// Solves a positive system by extrapolated value iteration, p = T(p), where the residuals prove the result. T is
/// concave and T(0) = s. So if |T(p) - p| &lt;= es, then (1 - e)p is a lower bound and (1 + e)p an upper one.
/// </summary>
/// <param name="problem">The costs and limits.</param>
/// <param name="columns">The dynamics.</param>
/// <param name="equation">Says which states have a finite value, and which choices keep it so.</param>
/// <param name="deficit">The most that a column of A + BK has in negative entries, which count as 0.</param>
internal sealed class FlowSweeps(PositiveProblem problem, ModelColumns columns, FlowEquation equation, double deficit)
{
    /// <summary>A system that mixes quickly needs fewer. Another is left to policy iteration.</summary>
    private const int MaxSweeps = 400;

    /// <summary>
    /// A value has settled when it moves by less than this share of its state's cost, or by rounding.
    /// </summary>
    private const double Tolerance = 1e-10;

    private readonly double[] values = new double[equation.Size];
    private readonly double[] next = new double[equation.Size];

    /// <summary>
    /// The cost of each block's choice of no input, and of each input: infinite if it is not allowed.
    /// </summary>
    private readonly double[] idleCosts = new double[equation.Size];
    private readonly double[] inputCosts = [.. problem.InputCosts];

    /// <summary>The least q among each block's choices.</summary>
    private readonly double[] least = new double[equation.Size];
    private readonly double[] inputQ = new double[problem.InputCount];
    private List<int> leftOut = KnownStates(equation);

    /// <summary>
    /// The optimum, whose errors include the rounding of the model's numbers; null if none is proved.
    /// </summary>
    public Optimum? Solve()
    {
        var extrapolation = new Extrapolation(values.Length);
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            if (Sweep())
            {
                return Optimum.OfSweeps(equation, GreedyPolicy(), values, values, Error());
            }

            next.CopyTo(values, 0);
            if (extrapolation.Apply(values))
            {
                if (!new Stabilisation(equation).ExcludeGrowing(extrapolation.Changes))
                {
                    return null;
                }

                LeaveOutInfiniteStates();
                extrapolation.Reset();
            }
        }

        return null;
    }

    /// <summary>Finds T(p), and returns whether all values have settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep()
    {
        FindLeastChoices();
        var stateCosts = problem.StateCosts.AsSpan();
        stateCosts.CopyTo(next);
        columns.States.AddProduct(values, next);
        columns.Limits.AddProduct(least, next);
        foreach (var state in leftOut)
        {
            next[state] = 0;
        }

        for (var state = 0; state < next.Length; state++)
        {
            var settled = (Tolerance * stateCosts[state]) + (8 * Iteration.Rounding * next[state]);
            if (!(Math.Abs(next[state] - values[state]) <= settled))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLeastChoices()
    {
        inputCosts.CopyTo(inputQ, 0);
        columns.Inputs.AddProduct(values, inputQ);
        var firstInput = problem.FirstInput.AsSpan();
        for (var block = 0; block < least.Length; block++)
        {
            var q = idleCosts[block];
            for (var input = firstInput[block]; input < firstInput[block + 1]; input++)
            {
                q = double.MinNative(q, inputQ[input]);
            }

            least[block] = q;
        }
    }

    /// <summary>The states whose values are 0 or infinite. They keep the value 0.</summary>
    private static List<int> KnownStates(FlowEquation equation)
    {
        var known = new List<int>();
        for (var state = 0; state < equation.Size; state++)
        {
            if (!equation.IsUnknown(state))
            {
                known.Add(state);
            }
        }

        return known;
    }

    private void LeaveOutInfiniteStates()
    {
        leftOut = KnownStates(equation);
        leftOut.ForEach(state => values[state] = 0);
        for (var state = 0; state < values.Length; state++)
        {
            var allowed = equation.Allowed(state);
            idleCosts[state] = allowed[0] ? 0 : double.PositiveInfinity;
            for (var choice = 1; choice < allowed.Length; choice++)
            {
                inputCosts[problem.FirstInput[state] + choice - 1] += allowed[choice] ? 0 : double.PositiveInfinity;
            }
        }
    }

    /// <summary>Each block's first choice of least q. No state gives up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] GreedyPolicy()
    {
        var policy = new int[2 * values.Length];
        for (var block = 0; block < values.Length; block++)
        {
            var q = idleCosts[block];
            for (var input = problem.FirstInput[block]; q > least[block]; input++)
            {
                q = inputQ[input];
                policy[block]++;
            }
        }

        return policy;
    }

    /// <summary>The least e for which |T(p) - p| &lt;= es, whatever the rounding of the sums and of the data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Error()
    {
        var blockDoubts = new double[values.Length];
        for (var block = 0; block < blockDoubts.Length; block++)
        {
            for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
            {
                var doubt = Doubt(problem.InputCosts[input], columns.Inputs, input, values);
                blockDoubts[block] = Math.Max(blockDoubts[block], doubt);
            }
        }

        var ofDeficit = deficit * values.Max();
        var error = 0.0;
        for (var state = 0; state < values.Length; state++)
        {
            if (!equation.IsUnknown(state))
            {
                continue;
            }

            var residual = Math.Abs(next[state] - values[state]) + ofDeficit
                + Doubt(problem.StateCosts[state], columns.States, state, values)
                + Doubt(0, columns.Limits, state, least) + columns.Limits.Dot(state, blockDoubts);
            error = Math.Max(error, values[state] >= 0 ? residual / problem.StateCosts[state] : double.NaN);
        }

        return error < 1 ? error / (1 - error) : double.PositiveInfinity;
    }

    /// <summary>How far a cost plus a row times a vector may be from what was meant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Doubt(double cost, SparseMatrix matrix, int row, double[] vector)
    {
        var places = matrix.Columns(row);
        var entries = matrix.Values(row);
        var size = cost;
        for (var k = 0; k < places.Length; k++)
        {
            size += Math.Abs(entries[k] * vector[places[k]]);
        }

        return size * (((places.Length + 4) * Iteration.Rounding) + ClosedLoop<DoubleDouble>.Cancelled);
    }
}
