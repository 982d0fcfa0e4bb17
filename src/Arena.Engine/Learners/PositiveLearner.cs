namespace Arena.Engine;

/// <summary>A learner of a positive system, for a program's own loop.</summary>
/// <param name="agent">A name that <c>arena list</c> shows, or the path of a DLL.</param>
/// <param name="problem">E, the blocks, s and r.</param>
/// <param name="options">What <c>with:</c> would hold, as in <c>new { intercept = true }</c>.</param>
/// <param name="setup">The seed, and the episodes or steps for which the learner plans.</param>
public sealed class PositiveLearner(
    string agent, PositiveProblem problem, object? options = null, RunSetup? setup = null)
    : Learner(agent, problem, options, setup, PositiveRun.Positive)
{
    /// <summary>The present gain, without exploration, as <see cref="PositiveProblem.ApplyGain"/> takes it.</summary>
    public int[] Gain => LikeliestChoices(((PositiveProblem)Problem).FirstInput, mayBeIdle: true);

    /// <summary>The input for a state. A measured entry below 0 counts as 0.</summary>
    public double[] Act(ReadOnlySpan<double> state) => [.. InEpisode<IPositiveAgent>().Act(State(state, "x"))];

    /// <summary>Learns that an input, which need not be its own, led from a state to the next.</summary>
    public void Observe(
        ReadOnlySpan<double> state, ReadOnlySpan<double> input, ReadOnlySpan<double> nextState,
            bool endsEpisode = false)
    {
        var told = (PositiveProblem)Problem;
        var x = State(state, "x");
        var u = Checked(input, told.InputCount, "u");
        ReadOnlySpan<double> next = State(nextState, "the next x");
        var cost = told.Cost(x, u);
        InEpisode<IPositiveAgent>()
            .Observe(x, u, endsEpisode ? Step.Termination(next, cost) : Step.Transition(next, cost));
        if (endsEpisode)
        {
            EndEpisode();
        }
    }

    private static double[] Checked(ReadOnlySpan<double> vector, int length, string name) =>
        vector.Length != length ? throw new ArgumentException($"{name} has {vector.Length} entries, not {length}.")
        : vector.ToArray() is var copy && copy.All(double.IsFinite)
        ? Array.ConvertAll(copy, entry => Math.Max(0, entry))
        : throw new ArgumentException($"{name} has an entry that is no finite number.");

    private double[] State(ReadOnlySpan<double> vector, string name) =>
        Checked(vector, ((PositiveProblem)Problem).StateCount, name);
}
