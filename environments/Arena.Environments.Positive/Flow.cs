namespace Arena.Environments.Positive;

/// <summary>x' = max(0, Ax + Bu + w), until the state is small enough to be mostly noise.</summary>
internal abstract class Flow : IPositiveEnvironment
{
    private readonly FlowOptions options;
    private readonly RandomSource random;
    private readonly Plants plants;
    private readonly double[] disturbance;
    private readonly int costliest;
    private double[] state,
        next;
    private int plant;

    protected Flow(
        Func<PositiveModel> build,
        FlowOptions options,
        IModelFiles files,
        IWarnings warnings,
        IRunCache cache,
        RandomSource random
    )
    {
        (this.options, this.random, plants) = (
            options,
            random,
            cache.GetOrCreate(() => new Plants(build(), options, files, warnings))
        );
        Problem = plants.Models[0].Problem with { StepLimit = options.StepLimit };
        (state, next, disturbance) = (
            new double[Problem.StateCount],
            new double[Problem.StateCount],
            new double[Problem.StateCount]
        );
        costliest = Problem.StateCosts.IndexOf(Problem.StateCosts.Max());
    }

    public PositiveProblem Problem { get; }

    public PositiveModel? Model => plants.Models[plant];

    public ReadOnlySpan<double> Disturbance => disturbance;

    public ReadOnlySpan<double> Reset(int episode)
    {
        plant = episode / options.SwitchEvery % plants.Models.Length;
        plants.Models[plant].Start.CopyTo(state);
        return state;
    }

    public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> action)
    {
        var (cost, total) = (Problem.Cost(state, action), 0.0);
        plants.Models[plant].Advance(state, action, next);
        for (var i = 0; i < next.Length; i++)
        {
            disturbance[i] =
                options.Noise
                * options.Disturbance switch
                {
                    DisturbanceKind.Uniform => random.NextDouble(),
                    DisturbanceKind.Gaussian => random.NextGaussian(),
                    DisturbanceKind.Unmodelled => Math.Tanh(state[(i == 0 ? state.Length : i) - 1]),
                    DisturbanceKind.Adversary when i == costliest => 1,
                    _ => 0,
                };
            total += next[i] = Math.Max(0, next[i] + disturbance[i]);
        }

        (state, next) = (next, state);
        return total < plants.Stops[plant]
            ? Arena.Step.Termination<ReadOnlySpan<double>>(state, cost)
            : Arena.Step.Transition<ReadOnlySpan<double>>(state, cost);
    }
}
