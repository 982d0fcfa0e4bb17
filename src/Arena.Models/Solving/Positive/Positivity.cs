using static System.FormattableString;

namespace Arena.Models.Solving;

/// <summary>Refuses a system in which some gain makes an entry of A + BK negative.</summary>
internal static class Positivity
{
    /// <summary>An entry of A + BK may be this far below 0, as a file's numbers are rounded.</summary>
    private const double MostNegative = 1e-9;

    /// <summary>Assumption 1, entry by entry: each block picks the input that lowers that entry most.</summary>
    public static void Require(PositiveProblem problem, ModelColumns columns)
    {
        for (var state = 0; state < problem.StateCount; state++)
        {
            var column = columns.OfState(state);
            foreach (var block in columns.Limits.Columns(state))
            {
                var lowest = new Dictionary<int, double>();
                for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
                {
                    foreach (var row in columns.Inputs.Columns(input))
                    {
                        lowest[row] = Math.Min(lowest.GetValueOrDefault(row), columns.Inputs[input, row]);
                    }
                }

                foreach (var (row, value) in lowest)
                {
                    column[row] = column.GetValueOrDefault(row) + (columns.Limits[state, block] * value);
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
