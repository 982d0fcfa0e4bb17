using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

/// <summary>
/// The estimate under a known structure: one small regression for each row of [A B], on that row's own entries. An
/// update takes time in the sum of the squares of the rows' lengths, and a sweep in the number of entries.
/// </summary>
internal sealed class SparseEstimate : Estimate
{
    private readonly SparseMatrix structure;
    private readonly PositiveBackup backup;
    private readonly double[] costs;
    private readonly double[] q;
    private readonly double[] p;
    private readonly double[] nextP;
    private readonly int[] gain;

    /// <summary>Null for a row with no entry.</summary>
    private readonly LeastSquares?[] fits;

    /// <summary>The fits' entries, end to end, so that a sweep reads memory in order.</summary>
    private readonly double[] values;
    private double lead;

    public SparseEstimate(PositiveProblem problem, AdaptiveOptions options)
        : base(problem, options)
    {
        structure = problem.Structure!;
        backup = new(problem);
        costs = [.. problem.StateCosts, .. problem.InputCosts];
        q = new double[costs.Length];
        p = new double[problem.StateCount];
        nextP = new double[p.Length];
        gain = new int[p.Length];
        int[] lengths = [.. Enumerable.Range(0, p.Length).Select(row => structure.Columns(row).Length)];
        fits = Array.ConvertAll(lengths, length => length == 0 ? null : options.NewFit(outputs: 1, length));
        values = new double[lengths.Sum()];
    }

    public override Span<double> P => p;

    public override ReadOnlySpan<int> Gain => gain;

    public override double Lead => lead;

    public override IEnumerable<(int Row, int Column, double Value)> Entries =>
        structure.Entries.Zip(values, (entry, value) => entry with { Value = value });

    private SparseMatrix RowsOfColumns => field ??= structure.Transpose();

    public override double Sweep()
    {
        costs.CopyTo(q, 0);
        var entry = 0;
        for (var row = 0; row < p.Length; row++)
        {
            foreach (var column in structure.Columns(row))
            {
                q[column] += p[row] * values[entry];
                entry++;
            }
        }

        lead = backup.Greedy(q, gain, nextP);
        var largest = 0.0;
        for (var i = 0; i < p.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(nextP[i] - p[i]));
            p[i] = nextP[i];
        }

        return largest;
    }

    public override double VarianceOf(int input)
    {
        var greatest = 0.0;
        foreach (var row in RowsOfColumns.Columns(p.Length + input))
        {
            var place = structure.Columns(row).BinarySearch(p.Length + input);
            greatest = Math.Max(greatest, fits[row]!.Inverse(place, place));
        }

        return greatest;
    }

    public override void CopyTo(Span<double> dynamics)
    {
        dynamics.Clear();
        foreach (var (row, column, value) in Entries)
        {
            dynamics[(column * p.Length) + row] = value;
        }
    }

    protected override void Update(ReadOnlySpan<double> z, ReadOnlySpan<double> next)
    {
        var filled = 0;
        for (var row = 0; row < fits.Length; row++)
        {
            if (fits[row] is { } fit)
            {
                var columns = structure.Columns(row);
                for (var k = 0; k < columns.Length; k++)
                {
                    fit.Regressor[k] = z[columns[k]];
                }

                fit.Update(next.Slice(row, 1));
                fit.Row(0)[..columns.Length].CopyTo(values.AsSpan(filled));
                filled += columns.Length;
            }
        }
    }
}
