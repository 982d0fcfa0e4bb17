using static System.FormattableString;

namespace Arena.Models.Solving;

/// <summary>
/// Solves p = s + A'p + sum_i min(r_i + B_i'p, 0) E_i. Value iteration from below runs until its gain has a finite
/// cost; policy iteration then finishes exactly.
/// </summary>
internal sealed class PositivePolicyIteration(PositiveModel model)
{
    /// <summary>Enough for a state that loses a ten-thousandth of its mass a step.</summary>
    private const int MostSweeps = 1 << 17;

    /// <summary>Evaluating a gain costs many sweeps, so it is done at powers of two from this sweep on.</summary>
    private const int FirstEvaluation = 8;

    /// <summary>A choice is kept unless another beats it by this share, which rounding alone cannot.</summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// Iteration has met a gain's cost when it is within this share, well inside the certified error.
    /// </summary>
    private const double Agreement = 1e-9;

    /// <summary>Caps iterates, as terms of both signs cannot be added once they are infinite.</summary>
    private const double Huge = 1e100;

    /// <summary>
    /// An iterate this large has diverged, even if only a small share of its state feeds a capped one.
    /// </summary>
    private const double Diverged = Huge / 1e10;

    /// <summary>An entry of A + BK below this is what is left when two terms cancel.</summary>
    private const double LeastEntry = 1e-15;

    /// <summary>An entry of A + BK may be this far below 0, as a file's numbers are rounded.</summary>
    private const double MostNegative = 1e-9;

    private readonly PositiveProblem problem = model.Problem;
    private readonly PositiveEquation equation = new(model);
    private readonly PositiveBackup backup = new(model.Problem);

    private ModelColumns Columns => equation.Columns;

    /// <summary>Starts from a vector that is at most p.</summary>
    public (double[] Values, int[] Gain) Solve(double[] lower)
    {
        var gain = new int[problem.StateCount];
        var values = lower;
        for (var sweep = 1; sweep <= MostSweeps; sweep++)
        {
            lower = Array.ConvertAll(Improve(lower, gain), value => Math.Min(Huge, value));
            if (int.IsPow2(sweep) && sweep >= FirstEvaluation)
            {
                values = Evaluate(gain);
                if (CanStopIterating(values, lower))
                {
                    break;
                }
            }
        }

        while (Array.TrueForAll(values, double.IsFinite))
        {
            int[] better = [.. gain];
            Improve(values, better);
            var next = better.SequenceEqual(gain) ? values : Evaluate(better);
            if (!(next.Sum() < values.Sum()))
            {
                break;
            }

            gain = better;
            values = next;
        }

        return (values, gain);
    }

    /// <summary>Whether the gain's cost is finite in every state where iteration has not diverged.</summary>
    private bool CanStopIterating(double[] gainValues, double[] iterate)
    {
        // With a state that costs nothing the equation can have larger solutions, so iteration must meet the policy.
        var margin = problem.StateCosts.Contains(0) ? Agreement : double.PositiveInfinity;
        bool IsSettled(double value, double lower) =>
            double.IsFinite(value) ? !(value - lower > margin * value) : lower >= Diverged;
        return gainValues.Zip(iterate).All(entry => IsSettled(entry.First, entry.Second));
    }

    /// <summary>One sweep from p: makes the gain greedy, keeping it on ties, and returns the next p.</summary>
    private double[] Improve(double[] p, int[] gain)
    {
        var next = new double[p.Length];
        backup.Improve(equation.Q(p), gain, next, Rounding);
        return next;
    }

    /// <summary>The cost of a gain: p = s + K'r + (A + BK)'p.</summary>
    private double[] Evaluate(int[] gain)
    {
        var system = new Elimination(gain.Length);
        for (var state = 0; state < gain.Length; state++)
        {
            var column = Columns.OfState(state);
            system.Costs[state] = problem.StateCosts[state];
            foreach (var block in Columns.Limits.Columns(state))
            {
                if (gain[block] > 0)
                {
                    var input = problem.FirstInput[block] + gain[block] - 1;
                    var share = Columns.Limits[state, block];
                    system.Costs[state] += share * problem.InputCosts[input];
                    Columns.AddInput(column, input, share);
                }
            }

            system.Exits[state] = 1;
            foreach (var (row, value) in column.Where(entry => entry.Value > LeastEntry))
            {
                system.Add(state, row, value);
                system.Exits[state] -= value;
            }
        }

        return system.Solve();
    }

    /// <summary>Assumption 1, entry by entry: each block picks the input that lowers that entry most.</summary>
    public void RequirePositive()
    {
        for (var state = 0; state < problem.StateCount; state++)
        {
            var column = Columns.OfState(state);
            foreach (var block in Columns.Limits.Columns(state))
            {
                var lowest = new Dictionary<int, double>();
                for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
                {
                    foreach (var row in Columns.Inputs.Columns(input))
                    {
                        lowest[row] = Math.Min(lowest.GetValueOrDefault(row), Columns.Inputs[input, row]);
                    }
                }

                foreach (var (row, value) in lowest)
                {
                    column[row] = column.GetValueOrDefault(row) + (Columns.Limits[state, block] * value);
                }
            }

            foreach (var (row, value) in column.Where(entry => entry.Value < -MostNegative))
            {
                throw new InputException(
                    "the system is not positive (Assumption 1): some gain makes "
                        + Invariant($"row {row + 1}, column {state + 1} of A + BK equal {value:G6}.")
                );
            }
        }
    }
}
