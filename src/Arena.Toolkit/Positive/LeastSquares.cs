using System.Runtime.CompilerServices;

namespace Arena.Toolkit;

/// <summary>
/// Recursive least squares: an estimate of the matrix M in y = Mz, from one regressor z and its outputs y at a time.
/// For a positive system, z = [x; u], y is the next state and M = [A B].
/// </summary>
/// <remarks>
/// The estimate is Sigma-bar Sigma^-1 for the correlation matrices of Bencherki and Rantzer,
/// https://arxiv.org/abs/2412.17012: Sigma = lambda Sigma + zz' and Sigma-bar = lambda Sigma-bar + yz'. An update
/// changes the inverse by rank one, in time quadratic in the length of z. It allocates nothing, and gives the same bits
/// on every processor.
/// </remarks>
public sealed class LeastSquares
{
    /// <summary>At this size the inverse takes half a gigabyte.</summary>
    private const int MaxRegressors = 8000;

    /// <summary>How far forgetting may inflate the inverse: enough to be rare, too little to cost precision.</summary>
    private const double MaxInflation = 100;

    private readonly ArraySegment<double> inverse;
    private readonly ArraySegment<double> rows;
    private readonly double[] regressor;
    private readonly double[] direction;
    private readonly double[] errors;
    private readonly double forgetting;
    private readonly double firstVariance;
    private readonly int size;

    /// <summary>The length of a stored row, with the padding that <see cref="Kernels"/> needs.</summary>
    private readonly int stride;

    /// <summary>Starts with the estimate 0.</summary>
    /// <param name="outputCount">The length of y.</param>
    /// <param name="regressorCount">The length of z.</param>
    /// <param name="forgetting">lambda, the weight that data keeps from one update to the next; 1 forgets none.</param>
    /// <param name="regularization">Sigma starts as this times the identity.</param>
    /// <exception cref="DeclinedException">z has more than 8,000 entries, so the agent skips the problem.</exception>
    public LeastSquares(int outputCount, int regressorCount, double forgetting, double regularization)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(outputCount);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(regressorCount);
        Require.Positive(forgetting);
        Require.Probability(forgetting);
        Require.Positive(regularization);
        if (regressorCount > MaxRegressors)
        {
            throw new DeclinedException(
                $"its matrices would have {regressorCount} rows, and its limit is {MaxRegressors}");
        }

        this.forgetting = forgetting;
        firstVariance = 1 / regularization;
        size = regressorCount;
        stride = Kernels.Padded(size);
        inverse = Kernels.Allocate(size * stride);
        rows = Kernels.Allocate(checked(outputCount * stride));
        regressor = new double[stride];
        direction = new double[stride];
        errors = new double[outputCount];
        Reset(regularization);
    }

    /// <summary>The length of y.</summary>
    public int OutputCount => errors.Length;

    /// <summary>z, to fill before <see cref="Update"/>. It keeps its entries, so a constant is written once.</summary>
    public Span<double> Regressor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => regressor.AsSpan(0, size);
    }

    /// <summary>The last update's outputs, less what the estimate predicted before it learned from them.</summary>
    public ReadOnlySpan<double> Errors => errors;

    /// <summary>The row of the estimate that predicts one output.</summary>
    public ReadOnlySpan<double> Row(int output) => PaddedRow(output)[..size];

    /// <summary>An entry of Sigma^-1. Times the variance of the noise, Sigma^-1 is the covariance of a row.</summary>
    public double Inverse(int row, int column) => inverse.AsSpan(row * stride, size)[column];

    /// <summary>Learns that <see cref="Regressor"/> led to these outputs.</summary>
    /// <returns>The leverage z' Sigma^-1 z before the update, which is large where z is unlike earlier ones.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Update(ReadOnlySpan<double> outputs)
    {
        if (outputs.Length != errors.Length)
        {
            ThrowWrongLength(outputs);
        }

        if (forgetting < 1)
        {
            Forget();
        }

        Kernels.Combine(direction, Regressor, inverse);
        for (var i = 0; i < errors.Length; i++)
        {
            errors[i] = outputs[i] - Kernels.Dot(regressor, PaddedRow(i));
        }

        // Only rounding can make the leverage negative, and from -1 down the update would be meaningless.
        var leverage = Kernels.Dot(regressor, direction);
        var stepSize = leverage > -1 ? 1 / (1 + leverage) : 0;
        Kernels.AddOuter(rows, stepSize, errors, direction);
        Downdate(stepSize);
        return leverage;
    }

    /// <summary>Forgets all data, and sets Sigma to <paramref name="regularization"/> times the identity.</summary>
    public void Reset(double regularization)
    {
        Require.Positive(regularization);
        rows.AsSpan().Clear();
        inverse.AsSpan().Clear();
        for (var k = 0; k < size; k++)
        {
            inverse.AsSpan()[(k * stride) + k] = 1 / regularization;
        }
    }

    /// <summary>Writes the estimate's transpose times p to a padded row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void MultiplyTransposed(ReadOnlySpan<double> p, Span<double> product) => Kernels.Combine(product, p, rows);

    private void ThrowWrongLength(ReadOnlySpan<double> outputs) =>
        throw new ArgumentException($"There are {outputs.Length} outputs, not {errors.Length}.", nameof(outputs));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> PaddedRow(int output) => rows.AsSpan(output * stride, stride);

    /// <summary>
    /// Subtracts scale * vv' from the inverse, where v is the direction. The form is exactly symmetric, as forgetting
    /// would amplify any asymmetry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Downdate(double scale)
    {
        Kernels.Scale(direction, Math.Sqrt(scale));
        Kernels.AddOuter(inverse, -1, direction.AsSpan(0, size), direction);
    }

    /// <summary>
    /// Under a fixed gain the regressors are collinear, and the inverse would grow without bound. Where it has grown
    /// too far, the regulariser is restored about the present estimate, which that leaves unchanged.
    /// </summary>
    private void Forget()
    {
        Kernels.Scale(inverse, 1 / forgetting);
        for (var k = 0; k < size; k++)
        {
            var variance = Inverse(k, k);
            if (variance > MaxInflation * firstVariance)
            {
                inverse.AsSpan(k * stride, stride).CopyTo(direction);
                Downdate(1 / (firstVariance + variance));
            }
        }
    }
}
