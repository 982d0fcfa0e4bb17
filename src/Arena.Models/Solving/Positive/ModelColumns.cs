namespace Arena.Models.Solving;

/// <summary>A positive model column by column, which is how a state or an input spreads to the next state.</summary>
internal sealed class ModelColumns(PositiveModel model)
{
    public SparseMatrix States { get; } = model.A.Transpose();

    public SparseMatrix Inputs { get; } = model.B.Transpose();

    public SparseMatrix Limits { get; } = model.Problem.Limits.Transpose();

    /// <summary>About the work of one sweep.</summary>
    public long EntryCount => new[] { States, Inputs, Limits }.Sum(matrix =>
        Enumerable.Range(0, matrix.RowCount).Sum(row => 1L + matrix.Columns(row).Length));

    /// <summary>A column of A, by row.</summary>
    public Dictionary<int, double> OfState(int state) => Add([], States, state, 1);

    /// <summary>Adds a multiple of a column of B to a column, and returns that.</summary>
    public Dictionary<int, double> AddInput(Dictionary<int, double> column, int input, double share) =>
        Add(column, Inputs, input, share);

    private static Dictionary<int, double> Add(
        Dictionary<int, double> sum, SparseMatrix columns, int index, double share)
    {
        foreach (var row in columns.Columns(index))
        {
            sum[row] = sum.GetValueOrDefault(row) + (share * columns[index, row]);
        }

        return sum;
    }
}
