using System.Runtime.CompilerServices;

namespace Arena;

/// <summary>An immutable matrix that stores the nonzero entries of each row, by rising column.</summary>
public sealed class SparseMatrix
{
    private readonly int[] rowStart;
    private readonly int[] columns;
    private readonly double[] values;

    /// <summary>Builds a matrix from finite entries in any order. Repeated entries add up.</summary>
    public SparseMatrix(int rowCount, int columnCount, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        ColumnCount = columnCount;
        var sorted = entries.ToArray();
        var keys = new long[sorted.Length];
        for (var k = 0; k < sorted.Length; k++)
        {
            var (row, column, value) = sorted[k];
            if ((uint)row >= rowCount || (uint)column >= columnCount || !double.IsFinite(value))
            {
                throw new ArgumentException(
                    $"Entry ({row}, {column}) is not finite, or lies outside a {rowCount} by {columnCount} matrix."
                );
            }

            keys[k] = ((long)row << 32) | (uint)column;
        }

        Array.Sort(keys, sorted);
        rowStart = new int[rowCount + 1];
        columns = new int[sorted.Length];
        values = new double[sorted.Length];
        for (int k = 0, kept = 0; k < sorted.Length;)
        {
            var (row, column, sum) = sorted[k];
            while (++k < sorted.Length && keys[k] == keys[k - 1])
            {
                sum += sorted[k].Value;
            }

            if (sum != 0)
            {
                (columns[kept], values[kept]) = (column, sum);
                kept++;
                rowStart[row + 1]++;
            }
        }

        for (var row = 0; row < rowCount; row++)
        {
            rowStart[row + 1] += rowStart[row];
        }
    }

    /// <summary>The transpose of a matrix, by a counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseMatrix(SparseMatrix original)
    {
        ColumnCount = original.RowCount;
        rowStart = new int[original.ColumnCount + 1];
        foreach (var column in original.columns.AsSpan(0, original.rowStart[^1]))
        {
            rowStart[column]++;
        }

        for (var row = 0; row < RowCount; row++)
        {
            rowStart[row + 1] += rowStart[row];
        }

        columns = new int[rowStart[^1]];
        values = new double[rowStart[^1]];
        for (var column = ColumnCount - 1; column >= 0; column--)
        {
            for (var k = original.rowStart[column]; k < original.rowStart[column + 1]; k++)
            {
                var row = original.columns[k];
                rowStart[row]--;
                columns[rowStart[row]] = column;
                values[rowStart[row]] = original.values[k];
            }
        }
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => rowStart.Length - 1;

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>The nonzero entries, row by row.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries =>
        Enumerable
            .Range(0, RowCount)
            .SelectMany(row =>
                Enumerable
                    .Range(rowStart[row], rowStart[row + 1] - rowStart[row])
                    .Select(k => (row, columns[k], values[k]))
            );

    /// <summary>One entry, found by binary search.</summary>
    public double this[int row, int column] => Columns(row).BinarySearch(column) is >= 0 and var k ? Values(row)[k] : 0;

    /// <summary>The matrix with these rows, all of one length.</summary>
    public static SparseMatrix FromRows(params double[][] rows) =>
        rows.All(row => row.Length == rows[0].Length)
            ? new(
                rows.Length,
                rows.Length == 0 ? 0 : rows[0].Length,
                rows.SelectMany((row, i) => row.Select((value, j) => (i, j, value)))
            )
            : throw new ArgumentException("The rows differ in length.");

    /// <summary>The identity matrix.</summary>
    public static SparseMatrix Identity(int size) =>
        new(size, size, Enumerable.Range(0, size).Select(i => (i, i, 1.0)));

    /// <summary>The columns of a row's nonzero entries.</summary>
    public ReadOnlySpan<int> Columns(int row) => columns.AsSpan(rowStart[row], rowStart[row + 1] - rowStart[row]);

    /// <summary>The values of a row's nonzero entries.</summary>
    public ReadOnlySpan<double> Values(int row) => values.AsSpan(rowStart[row], rowStart[row + 1] - rowStart[row]);

    /// <summary>The product of one row and a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (int k = rowStart[row], end = rowStart[row + 1]; k < end; k++)
        {
            sum += values[k] * vector[columns[k]];
        }

        return sum;
    }

    /// <summary>A new matrix whose rows are this one's columns.</summary>
    public SparseMatrix Transpose() => new(this);

    /// <summary>Adds each row's <see cref="Dot"/> to its entry of the target, in half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void AddProduct(ReadOnlySpan<double> vector, Span<double> target)
    {
        var ends = rowStart.AsSpan(1, target.Length);
        var places = columns.AsSpan();
        var entries = values.AsSpan(0, places.Length);
        var k = 0;
        for (var row = 0; row < ends.Length; row++)
        {
            var sum = 0.0;
            for (var end = ends[row]; k < end; k++)
            {
                sum += entries[k] * vector[places[k]];
            }

            target[row] += sum;
        }
    }
}
