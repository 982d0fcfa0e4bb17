namespace Arena.Models.Solving;

/// <summary>
/// The linear system of one policy, v = c + Mv, with a sparse and nonnegative M. A row holds its entries off the
/// diagonal and its exit, which is 1 less the whole row's sum. In that form a rare exit is not lost beside 1.
/// </summary>
/// <param name="size">The number of unknowns. Rows are added in order.</param>
/// <param name="isStochastic">Whether no exit is negative.</param>
internal sealed class Chain<T>(int size, bool isStochastic)
    where T : struct, IReal<T>
{
    /// <summary>More than a term can lose by underflow.</summary>
    private const double Underflow = 1e-300;

    private int rows;

    public int Size => size;

    public bool IsStochastic => isStochastic;

    /// <summary>Whether every row is known to have a positive exit.</summary>
    public bool IsDiscounted { get; init; }

    public T[] Costs { get; } = new T[size];

    public T[] Exits { get; } = new T[size];

    /// <summary>
    /// Where each row starts in <see cref="Targets"/> and <see cref="Weights"/>, and where the last ends.
    /// </summary>
    public int[] First { get; } = new int[size + 1];

    public List<int> Targets { get; } = new(2 * size);

    public List<T> Weights { get; } = new(2 * size);

    /// <summary>Adds an entry off the diagonal to the open row.</summary>
    public void Add(int target, T weight)
    {
        Targets.Add(target);
        Weights.Add(weight);
    }

    public void EndRow(T cost, T exit)
    {
        Costs[rows] = cost;
        Exits[rows] = exit;
        rows++;
        First[rows] = Targets.Count;
    }

    /// <summary>A row of c + Mv - v.</summary>
    public T Residual(int row, T[] values) => Costs[row] + Drift(row, values);

    /// <summary>A row of Mv - v.</summary>
    public T Drift(int row, T[] values)
    {
        var own = values[row];
        var total = default(T) - (Exits[row] * own);
        for (var k = First[row]; k < First[row + 1]; k++)
        {
            total += Weights[k] * (values[Targets[k]] - own);
        }

        return total;
    }

    /// <summary>A bound on the rounding error in <see cref="Residual"/>, and in the row itself.</summary>
    public double Rounding(int row, T[] values)
    {
        var own = Math.Abs(values[row].Rounded);
        var terms = Costs[row].Rounded + own;
        for (var k = First[row]; k < First[row + 1]; k++)
        {
            terms += Weights[k].Rounded * (Math.Abs(values[Targets[k]].Rounded) + own);
        }

        var entries = First[row + 1] - First[row];
        return (T.Precision * (2 + entries) * terms) + (Underflow * entries);
    }

    /// <summary>
    /// An order in which elimination adds few entries: each strongly connected part after those that it leads to, and
    /// within a part by rising value, as steps mostly lead to lower ones.
    /// </summary>
    public int[] EliminationOrder(double[] values)
    {
        var parts = StrongComponents.Of(First, [.. Targets]);
        var keys = new (int Part, long Value, int Row)[size];
        for (var row = 0; row < size; row++)
        {
            // Values that differ only by rounding count as equal, or they would shuffle a line of states.
            keys[row] = (parts[row], (BitConverter.DoubleToInt64Bits(values[row]) + 128) >> 8, row);
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => key.Row);
    }
}
