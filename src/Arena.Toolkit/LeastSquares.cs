using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// The estimate Sigma-bar Sigma^-1 of the paper's two correlation matrices, Sigma = lambda Sigma + zz' and
/// Sigma-bar = lambda Sigma-bar + x'z', kept by a rank-one update of the inverse at O((n + m)^2) a step.
/// </summary>
internal sealed class LeastSquares
{
    private const int MostRegressors = 8000;

    private readonly ArraySegment<double> inverse, rows;
    private readonly double[] direction, errors;
    private readonly double forgetting, ceiling;
    private readonly int size;

    public LeastSquares(int outputs, int size, double forgetting, double regularization)
    {
        if (size > MostRegressors)
        {
            throw new DeclinedException($"its matrices would have {size} rows, and its limit is {MostRegressors}");
        }

        (this.size, this.forgetting, ceiling, Stride) = (size, forgetting, 1 / regularization, Kernels.Padded(size));
        (inverse, rows) = (Kernels.Allocate(size * Stride), Kernels.Allocate(outputs * Stride));
        (Regressor, direction, errors) = (new double[Stride], new double[Stride], new double[outputs]);
        Clear(regularization);
    }

    /// <summary>The length of a row, with its padding.</summary>
    public int Stride { get; }

    /// <summary>The next update's z, for the caller to fill. Its padding stays 0.</summary>
    public double[] Regressor { get; }

    /// <summary>How far the last update's outputs were from their prediction.</summary>
    public ReadOnlySpan<double> Errors => errors;

    /// <summary>The row of the estimate that predicts one entry of the next state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int output) => rows.AsSpan(output * Stride, Stride);

    /// <summary>An entry of Sigma^-1.</summary>
    public double Inverse(int row, int column) => inverse[(row * Stride) + column];

    /// <summary>Writes the estimate's transpose times p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(ReadOnlySpan<double> p, Span<double> product) => Kernels.Combine(product, p, rows);

    /// <summary>Forgets all data.</summary>
    public void Clear(double regularization)
    {
        rows.AsSpan().Clear();
        inverse.AsSpan().Clear();
        for (var k = 0; k < size; k++)
        {
            inverse.AsSpan()[(k * Stride) + k] = 1 / regularization;
        }
    }

    /// <summary>
    /// Learns that <see cref="Regressor"/> led to these outputs, and returns its leverage z' Sigma^-1 z.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Update(ReadOnlySpan<double> next)
    {
        if (forgetting < 1)
        {
            Forget();
        }

        Kernels.Combine(direction, Regressor.AsSpan(0, size), inverse);
        for (var i = 0; i < errors.Length; i++)
        {
            errors[i] = next[i] - Kernels.Dot(Regressor, Row(i));
        }

        var leverage = Kernels.Dot(Regressor, direction);
        var scale = leverage > -1 ? 1 / (1 + leverage) : 0;
        Kernels.AddOuter(rows, scale, errors, direction);
        Downdate(scale);
        return leverage;
    }

    /// <summary>
    /// Adds to the regulariser, which pulls the estimate to 0. The amount may be negative. It costs O(size^3).
    /// </summary>
    public void Regularize(double amount)
    {
        for (var k = 0; k < size; k++)
        {
            inverse.AsSpan(k * Stride, Stride).CopyTo(direction);
            for (var i = 0; i < errors.Length; i++)
            {
                errors[i] = -Row(i)[k];
            }

            var scale = amount / (1 + (amount * direction[k]));
            Kernels.AddOuter(rows, scale, errors, direction);
            Downdate(scale);
        }
    }

    /// <summary>
    /// Subtracts scale * vv' in a form that is exactly symmetric, as forgetting would amplify any asymmetry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Downdate(double scale)
    {
        Kernels.Scale(direction, Math.Sqrt(Math.Abs(scale)));
        Kernels.AddOuter(inverse, scale < 0 ? 1 : -1, direction.AsSpan(0, size), direction);
    }

    /// <summary>
    /// Under a fixed gain the regressors are collinear, and the inverse would grow without bound. Where it passes 100
    /// times its first value, the regulariser is restored about the present estimate, which that leaves unchanged.
    /// </summary>
    private void Forget()
    {
        Kernels.Scale(inverse, 1 / forgetting);
        for (var k = 0; k < size; k++)
        {
            if (Inverse(k, k) is var variance && variance > 100 * ceiling)
            {
                inverse.AsSpan(k * Stride, Stride).CopyTo(direction);
                Downdate(1 / (ceiling + variance));
            }
        }
    }
}
