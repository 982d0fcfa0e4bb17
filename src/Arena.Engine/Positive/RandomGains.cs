namespace Arena.Engine;

/// <summary>Random play on a positive system: each step applies a gain that is drawn uniformly.</summary>
internal sealed class RandomGains(PositiveProblem problem, RandomSource random) : IPositiveAgent
{
    private readonly int[] gain = new int[problem.StateCount];
    private readonly double[] input = new double[problem.InputCount];

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        for (var block = 0; block < gain.Length; block++)
        {
            gain[block] = random.Next(problem.FirstInput[block + 1] - problem.FirstInput[block] + 1);
        }

        problem.ApplyGain(gain, state, input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
    }
}
