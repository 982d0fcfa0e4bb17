using Arena.Models.Solving;
using static System.FormattableString;

namespace Arena.Models.Conversion;

/// <summary>Turns the plant dx/dt = Ax + Bu into one of discrete time.</summary>
internal static class Sampling
{
    /// <summary>With |A| h at most a half, the terms after so many are below the rounding of the first.</summary>
    private const int Terms = 16;

    /// <summary>An entry of a product below this share of its terms' sizes is what rounding has left of 0.</summary>
    private const double Cancelled = 1e-14;

    /// <summary>Flow that spreads this thinly in a step is dropped, which keeps a network's matrices sparse.</summary>
    private const double Negligible = 1e-30;

    /// <summary>The multiplications of one product, which take about a second.</summary>
    private const long MaxWork = 1_000_000_000;

    public static PositiveModel Convert(PositiveModel plant, double dt, IWarnings warnings)
    {
        if (dt is not (> 0 and < double.PositiveInfinity))
        {
            throw new InputException(Invariant($"dt is {dt}, but must be above 0."));
        }

        try
        {
            return Positive(plant, WithHold(plant, dt));
        }
        catch (InputException held)
        {
            var identity = SparseMatrix.Identity(plant.Problem.StateCount);
            try
            {
                var euler = Positive(plant, (Sum(identity, plant.A, dt), Scaled(plant.B, dt)));
                warnings.Warn($"With the input held over each step, {held.Message} So the plant is stepped by "
                    + "Euler's method, as I + dt A and dt B, which is accurate only for a small dt.");
                return euler;
            }
            catch (InputException)
            {
                throw new InputException(Invariant($"with dt = {dt}, {held.Message} A smaller dt may help."));
            }
        }
    }

    private static PositiveModel Positive(PositiveModel plant, (SparseMatrix A, SparseMatrix B) step)
    {
        var model = new PositiveModel(plant.Problem, step.A, step.B, plant.Start) { Labels = plant.Labels };
        Positivity.Require(model.Problem, new(model));
        return model;
    }

    /// <summary>
    /// The zero-order hold: exp(A dt), and its integral times B. A short step's series is doubled up.
    /// </summary>
    private static (SparseMatrix A, SparseMatrix B) WithHold(PositiveModel plant, double dt)
    {
        var norm = Enumerable.Range(0, plant.A.RowCount).Max(row => plant.A.Values(row).ToArray().Sum(Math.Abs));
        var doublings = (int)Math.Clamp(Math.Ceiling(Math.Log2(2 * norm * dt)), 0, 1000);
        var step = Math.ScaleB(dt, -doublings);
        var identity = SparseMatrix.Identity(plant.A.RowCount);
        var integral = identity;
        for (var term = Terms; term > 1; term--)
        {
            integral = Sum(identity, Product(plant.A, integral), step / term);
        }

        var a = Sum(identity, Product(plant.A, integral), step);
        var b = Scaled(Product(integral, plant.B), step);
        for (var count = 0; count < doublings; count++)
        {
            b = Sum(b, Product(a, b), 1);
            a = Product(a, a);
        }

        return (a, b);
    }

    private static SparseMatrix Scaled(SparseMatrix matrix, double factor) =>
        Sum(new(matrix.RowCount, matrix.ColumnCount, []), matrix, factor);

    private static SparseMatrix Sum(SparseMatrix first, SparseMatrix second, double factor) => new(
        first.RowCount,
        first.ColumnCount,
        first.Entries.Concat(second.Entries.Select(entry => entry with { Value = Finite(factor * entry.Value) })));

    private static double Finite(double value) =>
        double.IsFinite(value) ? value : throw new InputException("the state overflows within one step.");

    private static SparseMatrix Product(SparseMatrix left, SparseMatrix right)
    {
        if (left.Entries.Sum(entry => (long)right.Columns(entry.Column).Length) > MaxWork)
        {
            throw new InputException("the matrices become too dense.");
        }

        var entries = new List<(int, int, double)>();
        var sums = new (double Value, double Size)[right.ColumnCount];
        var touched = new List<int>();
        for (var row = 0; row < left.RowCount; row++)
        {
            for (var k = 0; k < left.Columns(row).Length; k++)
            {
                var factor = left.Values(row)[k];
                var columns = right.Columns(left.Columns(row)[k]);
                var values = right.Values(left.Columns(row)[k]);
                for (var j = 0; j < columns.Length; j++)
                {
                    ref var sum = ref sums[columns[j]];
                    if (sum.Size == 0)
                    {
                        touched.Add(columns[j]);
                    }

                    sum.Value += factor * values[j];
                    sum.Size += Math.Abs(factor * values[j]);
                }
            }

            foreach (var column in touched)
            {
                if (Math.Abs(Finite(sums[column].Value)) > Math.Max(Negligible, Cancelled * sums[column].Size))
                {
                    entries.Add((row, column, sums[column].Value));
                }

                sums[column] = default;
            }

            touched.Clear();
        }

        return new(left.RowCount, right.ColumnCount, entries);
    }
}
