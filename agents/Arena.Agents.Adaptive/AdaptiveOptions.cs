using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

internal enum EquationSolver
{
    Iteration,
    PolicyIteration,
    Lp,
}

internal sealed class AdaptiveOptions : ExplorationOptions, IPluginOptions
{
    [Option("The weight lambda that data keeps from one step to the next.", Min = 0.01, Max = 1)]
    [Tune(0.998, 1)]
    public double ForgettingFactor { get; init; } = 1;

    [Option("Sigma(0) is this times the identity; by default 1e-6, in a unit that suits the first state.", Min = 1e-9)]
    public double? Regularization { get; init; }

    [Option("Add a constant regressor, which removes the bias of a disturbance whose mean is not 0. Not in the paper.")]
    public bool Intercept { get; init; }

    [Option("How the data-driven equation is solved.")]
    public EquationSolver Solver { get; init; }

    [Option(
        "The share of the way from Kx to a random gain's input that an exploring step goes. "
            + "Below 1 it is additive excitation, and always feasible; a sampled SSP takes only 1.",
        Min = 0,
        Max = 1
    )]
    public double Excitation { get; init; } = 1;

    [Option(
        "The first gain: for each block, 0 for no input or j for its j-th input. "
            + "A block keeps that choice until exploration has tried all its inputs.",
        Min = 0
    )]
    public IReadOnlyList<int> Gain { get; init; } = [];

    public bool NeedsFixedOrder => Gain.Count > 0;

    /// <summary>Sigma(0), in the unit in which the estimate counts states.</summary>
    public double FirstCorrelation => Regularization ?? 1e-6;

    /// <summary>A regression on so many states and inputs, and on the constant if there is one.</summary>
    public LeastSquares NewFit(int outputs, int columns)
    {
        var fit = new LeastSquares(outputs, columns + (Intercept ? 1 : 0), ForgettingFactor, FirstCorrelation);
        fit.Regressor[columns..].Fill(1);
        return fit;
    }
}
