using Arena.Toolkit;

namespace Arena.Agents.Adaptive;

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
    private readonly Estimate estimate;
    private readonly DataDrivenEquation equation;
    private readonly AdaptiveOptions options;
    private readonly double[] input;
    private readonly double[] randomInput;
    private readonly int[] randomGain;
    private int steps;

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
        exploration = new(options, random);
        input = new double[problem.InputCount];
        randomInput = new double[problem.InputCount];
        randomGain = new int[problem.StateCount];
        estimate = Estimate.For(problem, options);
        equation = new(problem, estimate, options, linearSolver);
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
        estimate.Update(state, action, step.Observation);
        equation.Solve();
        if (problem.IsContinuing)
        {
            steps++;
            exploration.BeginEpisode(steps);
        }
    }

    public bool TryCopyEstimate(Span<double> dynamics)
    {
        estimate.CopyTo(dynamics);
        return true;
    }

    public bool TryCopyPolicy(Span<double> weights) => problem.WritePolicy(Gain, weights);

    public void Publish(IDiagnostics diagnostics) => diagnostics.Record("divergences", equation.Divergences);
}
