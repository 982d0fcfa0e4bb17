using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

internal sealed class AdaptiveOptions : ExplorationOptions
{
    [Option("The weight lambda that data keeps from one step to the next.", Min = 0.01, Max = 1)]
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
/// Bencherki and Rantzer (2025), "Adaptive Control of Positive Systems with Application to Learning SSP": apply the
/// gain of the data-driven equation, or with a decaying probability a random one; add the step to the correlation
/// matrices; solve the equation anew.
/// </summary>
[Agent("adaptive", "The adaptive policy of Bencherki and Rantzer, for positive systems and sampled SSPs.")]
internal sealed class AdaptivePolicy : IPositiveAgent
{
    private readonly PositiveProblem problem;
    private readonly RandomSource random;
    private readonly Exploration exploration;
    private readonly LeastSquares estimate;
    private readonly DataDrivenEquation equation;
    private readonly AdaptiveOptions options;
    private readonly ILinearSolver linearSolver;
    private readonly double[] input, randomInput;
    private readonly int[] randomGain;

    public AdaptivePolicy(
        PositiveProblem problem,
        AdaptiveOptions options,
        RandomSource random,
        ILinearSolver linearSolver
    )
    {
        (this.options, this.linearSolver, randomInput) = (options, linearSolver, new double[problem.InputCount]);
        var size = problem.StateCount + problem.InputCount + (options.Intercept ? 1 : 0);
        (this.problem, this.random, exploration) = (problem, random, new(options, random));
        estimate = new(problem.StateCount, size, options.ForgettingFactor, options.Regularization);
        equation = new(problem, estimate);
        (input, randomGain) = (new double[problem.InputCount], new int[problem.StateCount]);

        // Without the constant regressor, each step overwrites this entry.
        estimate.Regressor[size - 1] = 1;
    }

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
        state.CopyTo(estimate.Regressor);
        action.CopyTo(estimate.Regressor.AsSpan(state.Length));
        estimate.Update(step.Observation);
        if (options.Solver == EquationSolver.Iteration)
        {
            equation.Solve();
        }
        else
        {
            equation.Adopt(
                options.Solver == EquationSolver.Lp
                    ? DirectSolvers.ByLinearProgram(problem, estimate, linearSolver)
                    : DirectSolvers.ByPolicyIteration(problem, estimate, equation.Gain)
            );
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

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record("divergences", equation.Divergences);
}
