using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Arena.Models.Solving;

/// <summary>Refuses a system in which some gain makes an entry of A + BK negative.</summary>
internal static class Positivity
{
    /// <summary>An entry of A + BK may be this far below 0, as a file's numbers are rounded.</summary>
    private const double MaxNegative = 1e-9;

    /// <summary>Assumption 1, entry by entry: each block picks the input that lowers that entry most.</summary>
    /// <returns>The most that a column of A + BK can have in entries that rounding has made negative.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Require(PositiveProblem problem, ModelColumns columns)
    {
        var column = new double[problem.StateCount];
        var lowest = new double[problem.StateCount];
        var rows = new List<int>();
        var largest = 0.0;
        for (var state = 0; state < problem.StateCount; state++)
        {
            rows.Clear();
            rows.AddRange(columns.States.Columns(state));
            var entries = columns.States.Values(state);
            for (var k = 0; k < entries.Length; k++)
            {
                column[rows[k]] = entries[k];
            }

            var blocks = columns.Limits.Columns(state);
            for (var k = 0; k < blocks.Length; k++)
            {
                var first = rows.Count;
                FindLowest(problem, columns.Inputs, blocks[k], lowest, rows);
                for (var i = first; i < rows.Count; i++)
                {
                    column[rows[i]] += columns.Limits.Values(state)[k] * lowest[rows[i]];
                    lowest[rows[i]] = 0;
                }
            }

            var deficit = 0.0;
            foreach (var row in rows)
            {
                if (column[row] < -MaxNegative)
                {
                    throw Error(row, state, column[row]);
                }

                deficit -= Math.Min(column[row], 0);
                column[row] = 0;
            }

            largest = Math.Max(largest, deficit);
        }

        return largest;
    }

    /// <summary>Lowers each row's entry to the least that a block's inputs have there, and lists the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindLowest(
        PositiveProblem problem, SparseMatrix inputs, int block, double[] lowest, List<int> rows)
    {
        for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
        {
            var places = inputs.Columns(input);
            for (var k = 0; k < places.Length; k++)
            {
                lowest[places[k]] = Math.Min(lowest[places[k]], inputs.Values(input)[k]);
                rows.Add(places[k]);
            }
        }
    }

    private static InputException Error(int row, int column, double entry) => new(
        "the system is not positive (Assumption 1): some gain makes "
        + Invariant($"row {row + 1}, column {column + 1} of A + BK equal {entry:G6}."));
}
