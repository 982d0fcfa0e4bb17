using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

internal sealed class AdaptiveOptions : ExplorationOptions
{
    [Option("The weight lambda that data keeps from one step to the next.", Min = 0.01, Max = 1)]
    [Tune(0.998, 1)]
    public double ForgettingFactor { get; init; } = 1;

    [Option("Sigma(0) is this times the identity.", Min = 1e-9)]
    public double Regularization { get; init; } = 1e-6;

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
}

/// <summary>
/// Bencherki and Rantzer (2025), "Adaptive Control of Positive Systems with Application to Learning SSP",
/// https://arxiv.org/abs/2412.17012. Each step applies the gain of the data-driven equation, or with a decaying
/// probability a random one; adds the step to the correlation matrices; and solves the equation anew.
/// </summary>
[Agent("adaptive", Description)]
internal sealed class AdaptivePolicy : IPositiveAgent
{
    public const string Description =
        "The adaptive policy of Bencherki and Rantzer, for positive systems and sampled SSPs.";

    private readonly PositiveProblem problem;
    private readonly RandomSource random;
    private readonly Exploration exploration;
    private readonly LeastSquares estimate;
    private readonly DataDrivenEquation equation;
    private readonly AdaptiveOptions options;
    private readonly ILinearSolver linearSolver;
    private readonly double[] input;
    private readonly double[] randomInput;
    private readonly int[] randomGain;

    public AdaptivePolicy(
        PositiveProblem problem,
        AdaptiveOptions options,
        RandomSource random,
        ILinearSolver linearSolver
    )
    {
        this.problem = problem;
        this.options = options;
        this.random = random;
        this.linearSolver = linearSolver;
        exploration = new(options, random);
        input = new double[problem.InputCount];
        randomInput = new double[problem.InputCount];
        randomGain = new int[problem.StateCount];

        var regressors = problem.StateCount + problem.InputCount + (options.Intercept ? 1 : 0);
        estimate = new(problem.StateCount, regressors, options.ForgettingFactor, options.Regularization);
        equation = new(problem, estimate);
        if (options.Intercept)
        {
            estimate.Regressor[^1] = 1;
        }
    }

    /// <summary>The gain that it applies when it does not explore.</summary>
    public ReadOnlySpan<int> Gain => equation.Gain;

    public void BeginEpisode(int episode) => exploration.BeginEpisode(episode);

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        problem.ApplyGain(equation.Gain, state, input);
        if (exploration.ExploresNow())
        {
            Exploration.DrawGain(problem, random, randomGain);
            problem.ApplyGain(randomGain, state, randomInput);
            for (var j = 0; j < input.Length; j++)
            {
                input[j] = ((1 - options.Excitation) * input[j]) + (options.Excitation * randomInput[j]);
            }
        }

        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        var regressor = estimate.Regressor;
        state.CopyTo(regressor);
        action.CopyTo(regressor[state.Length..]);
        estimate.Update(step.Observation);
        switch (options.Solver)
        {
            case EquationSolver.Iteration:
                equation.Solve();
                break;
            case EquationSolver.PolicyIteration:
                equation.Adopt(DirectSolvers.ByPolicyIteration(problem, estimate, equation.Gain));
                break;
            case EquationSolver.Lp:
                equation.Adopt(DirectSolvers.ByLinearProgram(problem, estimate, linearSolver));
                break;
        }
    }

    public bool TryCopyEstimate(Span<double> dynamics)
    {
        var n = problem.StateCount;
        for (var i = 0; i < n; i++)
        {
            var row = estimate.Row(i);
            for (var k = 0; k < n + input.Length; k++)
            {
                dynamics[(k * n) + i] = row[k];
            }
        }

        return true;
    }

    public bool TryCopyPolicy(Span<double> weights) => problem.WritePolicy(Gain, weights);

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record("divergences", equation.Divergences);
}
