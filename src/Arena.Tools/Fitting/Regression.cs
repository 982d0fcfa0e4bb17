using MathNet.Numerics.LinearAlgebra;

namespace Arena.Tools.Fitting;

/// <summary>The least-squares fit of some rows of [A B].</summary>
/// <param name="Coefficients">A column for each of those rows, with an entry for each regressor.</param>
/// <param name="NoiseVariances">The variance of each row's residuals.</param>
/// <param name="InverseDiagonal">Of Sigma^-1. It is infinite for a regressor that the others determine.</param>
internal sealed record RegressionFit(Matrix<double> Coefficients, double[] NoiseVariances, double[] InverseDiagonal);

/// <summary>
/// Rows of [A B] that have the same columns, and so the same Sigma. Its sums are a slice of an array: Sigma with a last
/// regressor of 1, Sigma-bar, and the sum of each output's squares.
/// </summary>
internal sealed class Regression(int[] rows, int[] columns, int offset)
{
    /// <summary>Added to Sigma once its diagonal is 1, so that collinear data still give an estimate.</summary>
    private const double Ridge = 1e-9;

    /// <summary>
    /// Each takes the ridge's bias in a determined coefficient down by a factor of a thousand or more.
    /// </summary>
    private const int Refinements = 2;

    /// <summary>
    /// With less of its square left by the other regressors, one is collinear but for the log's rounding.
    /// </summary>
    private const double MinOwnShare = 1e-6;

    private readonly double[] z = new double[columns.Length + 1];

    public int[] Rows => rows;

    public int[] Columns => columns;

    public int End => offset + (z.Length * z.Length) + (rows.Length * (z.Length + 1));

    public void Add(double[] sums, ReadOnlySpan<double> stateAndInput, ReadOnlySpan<double> next, double weight)
    {
        for (var k = 0; k < columns.Length; k++)
        {
            z[k] = stateAndInput[columns[k]];
        }

        z[^1] = 1;
        for (var k = 0; k < z.Length; k++)
        {
            AddScaled(sums.AsSpan(offset + (k * z.Length), k + 1), weight * z[k]);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var output = next[rows[i]];
            AddScaled(sums.AsSpan(StartOfRow(i), z.Length), weight * output);
            sums[StartOfRow(i) + z.Length] += weight * output * output;
        }
    }

    /// <summary>Sigma-bar Sigma^-1. A bootstrap sample needs only the coefficients, and so has no variances.</summary>
    public RegressionFit Solve(double[] sums, FitSettings settings, bool withVariances)
    {
        var size = columns.Length + (settings.Intercept ? 1 : 0);
        if (size == 0)
        {
            return new(Matrix<double>.Build.Dense(1, rows.Length), new double[rows.Length], []);
        }

        double Sigma(int a, int b) => sums[offset + (Math.Max(a, b) * z.Length) + Math.Min(a, b)];
        double Regularized(int a, int b) => Sigma(a, b) + (a == b ? settings.Regularization : 0);
        double[] scales =
            [.. Enumerable.Range(0, size).Select(k => Regularized(k, k) > 0 ? 1 / Math.Sqrt(Regularized(k, k)) : 0)];
        var sigma = Matrix<double>.Build.Dense(size, size, (a, b) => Regularized(a, b) * scales[a] * scales[b]);
        var sigmaBar = Matrix<double>.Build.Dense(size, rows.Length, (k, i) => sums[StartOfRow(i) + k] * scales[k]);
        var identity = Matrix<double>.Build.DenseIdentity(size);
        var factors = (sigma + (Ridge * identity)).Cholesky();
        var scaled = factors.Solve(sigmaBar);
        for (var count = 0; count < Refinements; count++)
        {
            scaled += factors.Solve(sigmaBar - (sigma * scaled));
        }

        var coefficients = scaled.MapIndexed((k, _, value) => value * scales[k]);
        if (!withVariances)
        {
            return new(coefficients, [], []);
        }

        var freedom = Sigma(columns.Length, columns.Length) - size;
        double NoiseOf(int i) => freedom < 1
            ? double.PositiveInfinity
            : Math.Max(0, sums[StartOfRow(i) + z.Length] - (scaled.Column(i) * sigmaBar.Column(i))) / freedom;
        var inverse = factors.Solve(identity).Diagonal()
            .Select((entry, k) => entry * MinOwnShare < 1 ? entry * scales[k] * scales[k] : double.PositiveInfinity);
        return new(coefficients, [.. Enumerable.Range(0, rows.Length).Select(NoiseOf)], [.. inverse]);
    }

    private int StartOfRow(int index) => offset + (z.Length * z.Length) + (index * (z.Length + 1));

    private void AddScaled(Span<double> target, double factor)
    {
        for (var k = 0; k < target.Length; k++)
        {
            target[k] += factor * z[k];
        }
    }
}
