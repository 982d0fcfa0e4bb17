using System.Numerics;

namespace Arena.Agents.Published;

/// <summary>
/// Bayesian linear regression of y = Mz + w. The entries of M have independent normal priors about 0, and those of w
/// share one variance v, which is learned. With G = sum zz' + (v / prior variance) I = U'U, a row of M has the mean
/// G^-1 sum z y_i and the covariance v G^-1.
/// </summary>
/// <remarks>Each matrix is stored with a row for each entry of z, so it holds the transpose of M.</remarks>
internal sealed class LinearPosterior(int outputs, int regressors, double priorVariance, double firstNoiseVariance)
{
    /// <summary>The ridge is at least this share of the trace of G, which keeps rounding from breaking U.</summary>
    private const double MinRidgeShare = 1e-12;

    private readonly double[] gram = new double[regressors * regressors];
    private readonly double[] factor = new double[regressors * regressors];
    private readonly double[] cross = new double[regressors * outputs];
    private double squares;
    private double steps;

    /// <summary>v, as estimated at the last draw.</summary>
    public double NoiseVariance { get; private set; } = firstNoiseVariance;

    public void Add(ReadOnlySpan<double> z, ReadOnlySpan<double> y)
    {
        for (var k = 0; k < regressors; k++)
        {
            if (z[k] != 0)
            {
                AddScaled(UpperRow(gram, k), z[k], z[k..]);
                AddScaled(Row(cross, k), z[k], y);
            }
        }

        squares += SumOfSquares(y);
        steps++;
    }

    /// <summary>Multiplies the weight of all data so far.</summary>
    public void Discount(double kept)
    {
        Scale(gram, kept);
        Scale(cross, kept);
        squares *= kept;
        steps *= kept;
    }

    /// <summary>Writes U^-1 (U'^-1 sum zy' + spread * sqrt(v) * standard normal draws).</summary>
    public void Draw(double spread, RandomSource random, double[] model)
    {
        var ridge = Ridge();
        Factor(ridge);
        cross.CopyTo(model, 0);
        SolveLower(model);

        // The squares that the fit leaves unexplained give v, which sets the next draw's ridge.
        if (steps >= 1)
        {
            NoiseVariance = Math.Max(0, squares - SumOfSquares(model)) / (steps * outputs);
        }

        // The v that this ridge stands for leaves what the data say nothing about with exactly its prior.
        var deviation = spread * Math.Sqrt(ridge * priorVariance);
        foreach (ref var entry in model.AsSpan())
        {
            entry += deviation * random.NextGaussian();
        }

        SolveUpper(model);
    }

    private static double SumOfSquares(ReadOnlySpan<double> entries)
    {
        var sum = 0.0;
        foreach (var entry in entries)
        {
            sum += entry * entry;
        }

        return sum;
    }

    private static void Scale(Span<double> entries, double scale)
    {
        foreach (ref var entry in entries)
        {
            entry *= scale;
        }
    }

    /// <summary>No sum runs across a vector's lanes, so every processor gives the same bits.</summary>
    private static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        var k = 0;
        for (; k + Vector<double>.Count <= target.Length; k += Vector<double>.Count)
        {
            var sum = new Vector<double>(target[k..]) + (scale * new Vector<double>(source[k..]));
            sum.CopyTo(target[k..]);
        }

        for (; k < target.Length; k++)
        {
            target[k] += scale * source[k];
        }
    }

    private Span<double> Row(double[] matrix, int k) => matrix.AsSpan(k * outputs, outputs);

    /// <summary>A square matrix's row from its diagonal on.</summary>
    private Span<double> UpperRow(double[] matrix, int k) => matrix.AsSpan((k * regressors) + k, regressors - k);

    private double Ridge()
    {
        var trace = 0.0;
        for (var k = 0; k < regressors; k++)
        {
            trace += UpperRow(gram, k)[0];
        }

        return Math.Max(NoiseVariance / priorVariance, MinRidgeShare * trace);
    }

    /// <summary>Cholesky's method for U.</summary>
    private void Factor(double ridge)
    {
        gram.CopyTo(factor, 0);
        for (var k = 0; k < regressors; k++)
        {
            var row = UpperRow(factor, k);
            row[0] += ridge;
            Scale(row, 1 / Math.Sqrt(row[0]));
            for (var j = 1; j < row.Length; j++)
            {
                AddScaled(UpperRow(factor, k + j), -row[j], row[j..]);
            }
        }
    }

    private void SolveLower(double[] matrix)
    {
        for (var k = 0; k < regressors; k++)
        {
            var row = UpperRow(factor, k);
            Scale(Row(matrix, k), 1 / row[0]);
            for (var j = 1; j < row.Length; j++)
            {
                AddScaled(Row(matrix, k + j), -row[j], Row(matrix, k));
            }
        }
    }

    private void SolveUpper(double[] matrix)
    {
        for (var k = regressors - 1; k >= 0; k--)
        {
            var row = UpperRow(factor, k);
            for (var j = 1; j < row.Length; j++)
            {
                AddScaled(Row(matrix, k), -row[j], Row(matrix, k + j));
            }

            Scale(Row(matrix, k), 1 / row[0]);
        }
    }
}
