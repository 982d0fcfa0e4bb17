namespace Arena.Models.Solving;

/// <summary>Builds the columns of A + BK, one at a time. Each says where a unit in one state goes in a step.</summary>
internal sealed class ClosedLoop<T>(PositiveProblem problem, ModelColumns columns)
    where T : struct, IReal<T>
{
    /// <summary>
    /// An entry below this share of its terms is what rounding has left of their cancelling, and is 0.
    /// </summary>
    public const double Cancelled = 1e-15;

    /// <summary>A double whose last bits are these zeros is taken to be exactly the number that was meant.</summary>
    private const long LastBits = (1 << 20) - 1;

    private readonly T[] sums = new T[problem.StateCount];
    private readonly double[] sizes = new double[problem.StateCount];
    private readonly double[] roundedSizes = new double[problem.StateCount];

    /// <summary>The rows to which a term has been added.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>Builds a column, and returns its entry of s + K'r.</summary>
    public T Build(int state, int[] gain)
    {
        foreach (var row in Rows)
        {
            sums[row] = default;
            sizes[row] = 0;
            roundedSizes[row] = 0;
        }

        Rows.Clear();
        T cost = problem.StateCosts[state];
        Add(columns.States, state, share: 1);
        var blocks = columns.Limits.Columns(state);
        for (var k = 0; k < blocks.Length; k++)
        {
            if (gain[blocks[k]] > 0)
            {
                var input = problem.FirstInput[blocks[k]] + gain[blocks[k]] - 1;
                var share = columns.Limits.Values(state)[k];
                cost += (T)share * problem.InputCosts[input];
                Add(columns.Inputs, input, share);
            }
        }

        return cost;
    }

    /// <summary>Whether an entry is more than rounding. One that is negative can only be that.</summary>
    public bool IsPositive(int row) => sums[row].Rounded > Cancelled * sizes[row];

    public T Entry(int row) => sums[row];

    /// <summary>How far an entry may be from the one that was meant, given the relative rounding of the data.</summary>
    public double Doubt(int row, double rounding) => sums[row].Sign == 0
        ? 0
        : (rounding * roundedSizes[row]) + (IsPositive(row) ? 0 : Math.Abs(sums[row].Rounded));

    private static int RoundedCount(double value) => (BitConverter.DoubleToInt64Bits(value) & LastBits) == 0 ? 0 : 1;

    private void Add(SparseMatrix matrix, int column, double share)
    {
        var rows = matrix.Columns(column);
        var values = matrix.Values(column);
        for (var k = 0; k < rows.Length; k++)
        {
            if (sizes[rows[k]] == 0)
            {
                Rows.Add(rows[k]);
            }

            var size = Math.Max(Math.Abs(share * values[k]), double.Epsilon);
            sums[rows[k]] += (T)share * values[k];
            sizes[rows[k]] += size;
            roundedSizes[rows[k]] += size * (RoundedCount(share) + RoundedCount(values[k]));
        }
    }
}
