using Arena.Toolkit;

namespace Arena.Agents.Baselines;

[Agent("random", "Draws each action, or each gain, uniformly. It learns nothing.")]
internal sealed class RandomAgent(Problem problem, RandomSource random) : ITabularAgent, IPositiveAgent
{
    private readonly int[] gain = new int[(problem as PositiveProblem)?.StateCount ?? 0];
    private readonly double[] input = new double[(problem as PositiveProblem)?.InputCount ?? 0];

    public int Act(int state) => random.Next(((TabularProblem)problem).ActionCount(state));

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        Exploration.DrawGain((PositiveProblem)problem, random, gain);
        ((PositiveProblem)problem).ApplyGain(gain, state, input);
        return input;
    }

    public void Observe(int state, int action, Step<int> step)
    {
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
    }
}
