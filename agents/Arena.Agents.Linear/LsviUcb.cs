using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Arena.Agents.Linear;

internal sealed class LsviOptions : LeastSquaresOptions
{
    [Option("beta, the factor of the bonus, as a share of the largest value so far.", Min = 0)]
    [Tune(1e-3, 3, Logarithmic = true)]
    public double Width { get; init; } = 0.1;
}

/// <summary>
/// An adaptation to SSPs of Jin, Yang, Wang and Jordan (2020), "Provably Efficient Reinforcement Learning with Linear
/// Function Approximation", https://proceedings.mlr.press/v125/jin20a.html.
/// It is greedy for Q(s, a) = w'phi - beta sqrt(phi' Lambda^-1 phi).
/// </summary>
[Agent("lsvi-ucb", "Least-squares value iteration with a bonus, adapted from LSVI-UCB (Jin et al., 2020).")]
internal sealed class LsviUcb(TabularProblem problem, LsviOptions options) : LeastSquaresLearner(problem, options)
{
    private readonly Dictionary<int, double[]> inverses = [];

    protected override void Prepare(int block, Cholesky<double> factor) =>
        inverses[block] = factor.Solve(Matrix<double>.Build.DenseIdentity(Basis.Size)).AsColumnMajorArray();

    protected override double Optimism(SeenPair pair)
    {
        var inverse = inverses[pair.Block];
        var variance = 0.0;
        for (var i = 0; i < pair.Indices.Length; i++)
        {
            for (var j = 0; j < pair.Indices.Length; j++)
            {
                variance += pair.Values[i] * inverse[(pair.Indices[i] * Basis.Size) + pair.Indices[j]] * pair.Values[j];
            }
        }

        return options.Width * Scale * Math.Sqrt(Math.Max(0, variance));
    }
}
