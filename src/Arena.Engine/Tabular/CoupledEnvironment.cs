namespace Arena.Engine;

/// <summary>
/// Plays an environment under <see cref="Coupling.Pairs"/>. Before each step it restarts the environment's stream from
/// a seed of the pair and its number of tries, and before each reset from a seed of the episode. The environment still
/// makes its own draws, so its distribution stays what it was.
/// </summary>
internal sealed class CoupledEnvironment(ITabularEnvironment environment, RunContext context) : ITabularEnvironment
{
    /// <summary>Stands for the resets among the pairs.</summary>
    private const int Starts = -1;

    /// <summary>
    /// An environment that has drawn nothing in this many steps has no chance, or a generator of its own.
    /// </summary>
    private const int MaxStepsWithoutDraw = 1000;

    private readonly RandomSource random = context.EnvironmentRandom;
    private readonly ulong seed = context.Streams.ForCoupling().NextUInt64();
    private readonly long[] tries = new long[environment.Problem.PairCount];
    private long steps;
    private bool hasDrawn;
    private int state;

    public TabularProblem Problem { get; } = environment.Problem;

    public SspModel? Model => environment.Model;

    public int Reset(int episode)
    {
        random.Restart(RandomStreams.SeedOf(seed, Starts, episode));
        state = environment.Reset(episode);
        return state;
    }

    public Step<int> Step(int action)
    {
        var pair = Problem.Pair(state, action);
        var stepSeed = RandomStreams.SeedOf(seed, pair, tries[pair]);
        tries[pair]++;
        random.Restart(stepSeed);
        var step = environment.Step(action);
        state = step.Observation;
        if (!hasDrawn)
        {
            LookForDraw(stepSeed);
        }

        return step;
    }

    public void Publish(IDiagnostics diagnostics) => environment.Publish(diagnostics);

    private void LookForDraw(ulong stepSeed)
    {
        hasDrawn = !random.IsAtStartOf(stepSeed);
        steps++;
        if (steps == MaxStepsWithoutDraw && !hasDrawn)
        {
            context.Host.Warnings.Warn(
                $"coupling seems to have no effect on \"{context.Streams.Environment}\", whose steps draw nothing from "
                + "the random source that the host gives it.");
        }
    }
}
