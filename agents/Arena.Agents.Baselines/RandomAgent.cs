using Arena.Toolkit;

namespace Arena.Agents.Baselines;

/// <summary>Draws each action uniformly: what a learner must beat to have learned anything.</summary>
[Agent("random", Description)]
internal sealed class TabularRandomAgent(TabularProblem problem, RandomSource random) : ITabularAgent
{
    public const string Description = "Draws each action, or each gain, uniformly. It learns nothing.";

    public int Act(int state) => random.Next(problem.ActionCount(state));

    public void Observe(int state, int action, Step<int> step)
    {
    }

    public bool TryCopyPolicy(Span<double> weights)
    {
        for (var state = 0; state < problem.StateCount; state++)
        {
            weights.Slice(problem.FirstPair[state], problem.ActionCount(state)).Fill(1.0 / problem.ActionCount(state));
        }

        return true;
    }
}

/// <summary>Draws a gain uniformly from K(E) at each step.</summary>
[Agent("random", TabularRandomAgent.Description)]
internal sealed class PositiveRandomAgent(PositiveProblem problem, RandomSource random) : IPositiveAgent
{
    private readonly int[] gain = new int[problem.StateCount];
    private readonly double[] input = new double[problem.InputCount];

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        Exploration.DrawGain(problem, random, gain);
        problem.ApplyGain(gain, state, input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
    }

    /// <summary>The plant is linear, so the mean of the gains has the expected cost of drawing them.</summary>
    public bool TryCopyPolicy(Span<double> weights)
    {
        for (var block = 0; block < problem.StateCount; block++)
        {
            var inputs = weights[problem.FirstInput[block]..problem.FirstInput[block + 1]];
            inputs.Fill(1.0 / (inputs.Length + 1));
        }

        return true;
    }
}
