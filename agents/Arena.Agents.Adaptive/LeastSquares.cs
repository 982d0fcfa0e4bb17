namespace Arena.Agents.Adaptive;

/// <summary>
/// The estimate Sigma-bar Sigma^-1 of the paper's two correlation matrices, Sigma = lambda Sigma + zz' and
/// Sigma-bar = lambda Sigma-bar + x'z', kept by a rank-one update of the inverse at O((n + m)^2) a step.
/// </summary>
internal sealed class LeastSquares
{
    private readonly double[] inverse,
        rows,
        direction;
    private readonly double forgetting,
        ceiling;
    private readonly int size,
        outputs;

    public LeastSquares(int outputs, int size, double forgetting, double regularization)
    {
        (this.outputs, this.size, this.forgetting, ceiling, Stride) = (
            outputs,
            size,
            forgetting,
            1 / regularization,
            Kernels.Padded(size)
        );
        (inverse, rows, direction) = (new double[size * Stride], new double[outputs * Stride], new double[Stride]);
        for (var k = 0; k < size; k++)
        {
            inverse[(k * Stride) + k] = ceiling;
        }
    }

    /// <summary>The length of a row, with its padding.</summary>
    public int Stride { get; }

    /// <summary>The row of the estimate that predicts one entry of the next state.</summary>
    public Span<double> Row(int output) => rows.AsSpan(output * Stride, Stride);

    public void Update(ReadOnlySpan<double> regressor, ReadOnlySpan<double> next)
    {
        if (forgetting < 1)
        {
            Forget();
        }

        direction.AsSpan().Clear();
        for (var k = 0; k < size; k++)
        {
            if (regressor[k] != 0)
            {
                Kernels.AddScaled(direction, regressor[k], inverse.AsSpan(k * Stride, Stride));
            }
        }

        var scale = 1 / (1 + Dot(regressor, direction));
        for (var i = 0; i < outputs; i++)
        {
            Kernels.AddScaled(Row(i), (next[i] - Dot(regressor, Row(i))) * scale, direction);
        }

        Downdate(scale);
    }

    private static double Dot(ReadOnlySpan<double> regressor, ReadOnlySpan<double> other)
    {
        var sum = 0.0;
        for (var k = 0; k < regressor.Length; k++)
        {
            sum += regressor[k] * other[k];
        }

        return sum;
    }

    /// <summary>Subtracts scale * vv' in a form that is exactly symmetric, as forgetting would amplify any asymmetry.</summary>
    private void Downdate(double scale)
    {
        var root = Math.Sqrt(Math.Max(scale, 0));
        for (var k = 0; k < size; k++)
        {
            direction[k] *= root;
        }

        for (var k = 0; k < size; k++)
        {
            Kernels.AddScaled(inverse.AsSpan(k * Stride, Stride), -direction[k], direction);
        }
    }

    /// <summary>
    /// Under a fixed gain the regressors are collinear, and the inverse would grow without bound. Where it passes 100
    /// times its first value, the regulariser is restored about the present estimate, which that leaves unchanged.
    /// </summary>
    private void Forget()
    {
        Kernels.AddScaled(inverse, (1 / forgetting) - 1, inverse);
        for (var k = 0; k < size; k++)
        {
            if (inverse[(k * Stride) + k] is var variance && variance > 100 * ceiling)
            {
                inverse.AsSpan(k * Stride, Stride).CopyTo(direction);
                Downdate(1 / (ceiling + variance));
            }
        }
    }
}
