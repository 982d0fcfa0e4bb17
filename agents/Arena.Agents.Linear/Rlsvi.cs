using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Arena.Agents.Linear;

internal sealed class RlsviOptions : LeastSquaresOptions
{
    [Option("sigma, the deviation of a target's noise, as a share of the largest value so far.", Min = 0)]
    [Tune(1e-3, 3, Logarithmic = true)]
    public double Noise { get; init; } = 0.03;
}

/// <summary>
/// An adaptation to SSPs of Osband, Van Roy and Wen (2016), "Generalization and Exploration via Randomized Value
/// Functions", Algorithms 1 and 2, https://proceedings.mlr.press/v48/osband16.html. Each plan is greedy for weights
/// drawn from N(w, sigma^2 Lambda^-1), the posterior of a regression. The option ridge is the paper's sigma^2 lambda.
/// </summary>
[Agent("rlsvi", "Least-squares value iteration with random weights, adapted from RLSVI (Osband et al., 2016).")]
internal sealed class Rlsvi(TabularProblem problem, RlsviOptions options, RandomSource random)
    : LeastSquaresLearner(problem, options)
{
    private readonly Dictionary<int, double[]> deviations = [];

    /// <summary>With Lambda = LL' and z standard normal, Lambda^-1 L z has the covariance Lambda^-1.</summary>
    protected override void Prepare(int block, Cholesky<double> factor)
    {
        var noise = Vector<double>.Build.Dense(Basis.Size, _ => options.Noise * Scale * random.NextGaussian());
        deviations[block] = factor.Solve(factor.Factor * noise).AsArray();
    }

    protected override double Optimism(SeenPair pair) => pair.Dot(deviations[pair.Block]);
}
