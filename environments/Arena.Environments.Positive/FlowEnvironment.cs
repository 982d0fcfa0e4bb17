using Arena.Toolkit;

namespace Arena.Environments.Positive;

/// <summary>
/// What the bundled positive environments share: the kinds of disturbance, and plants that take turns.
/// </summary>
internal abstract class FlowEnvironment : PositiveEnvironment
{
    /// <summary>Rare enough that a state meets no burst in most episodes.</summary>
    private const double BurstChance = 0.02;

    /// <summary>Gives bursts the mean of the uniform disturbance, half the noise level.</summary>
    private const double BurstSize = 0.5 / BurstChance;

    private readonly FlowOptions options;
    private readonly RandomSource random;
    private readonly Plants plants;
    private readonly int costliest;
    private readonly double[] inflow;
    private readonly MisleadingAdversary? adversary;
    private int steps;

    protected FlowEnvironment(
        Func<PositiveModel> build,
        FlowOptions options,
        IModelFiles files,
        IWarnings warnings,
        IRunCache cache,
        RandomSource random)
        : this(() => [build()], options, files, warnings, cache, random)
    {
    }

    /// <summary>For an environment that builds several plants, which take turns.</summary>
    protected FlowEnvironment(
        Func<PositiveModel[]> build,
        FlowOptions options,
        IModelFiles files,
        IWarnings warnings,
        IRunCache cache,
        RandomSource random)
        : this(cache.GetOrCreate(() => new Plants(build(), options, files, warnings)), options, random)
    {
    }

    private FlowEnvironment(Plants plants, FlowOptions options, RandomSource random)
        : base(plants.Models[0], plants.Levels.Stops[0], plants.Levels.StepLimit)
    {
        this.plants = plants;
        this.options = options;
        this.random = random;
        costliest = Problem.StateCosts.IndexOf(Problem.StateCosts.Max());
        inflow = plants.Inflow;
        adversary =
            options.Disturbance == DisturbanceKind.Misleading ? new(Problem, plants.Solution, options.Budget) : null;
    }

    public sealed override ReadOnlySpan<double> Reset(int episode)
    {
        SwitchAt(episode);
        return base.Reset(episode);
    }

    protected sealed override void Disturb(
        ReadOnlySpan<double> state, ReadOnlySpan<double> input, Span<double> disturbance)
    {
        if (adversary is null)
        {
            DrawNoise(state, disturbance);
        }
        else
        {
            adversary.Disturb(state, input, disturbance);
        }

        for (var i = 0; options.Crosstalk > 0 && i < disturbance.Length; i++)
        {
            disturbance[i] += options.Crosstalk * Unmodelled(state, i);
        }

        for (var i = 0; i < inflow.Length; i++)
        {
            disturbance[i] += inflow[i];
        }

        if (IsContinuing)
        {
            steps++;
            SwitchAt(steps);
        }
    }

    /// <summary>Puts in force the plant of an episode, or of a step of a continuing run.</summary>
    private void SwitchAt(int time)
    {
        if (plants.Models.Length > 1)
        {
            var changes = (long)time * options.DriftSteps / options.SwitchEvery;
            var plant = (int)(changes % plants.Models.Length);
            SwitchTo(plants.Models[plant], plants.Levels.Stops[plant]);
        }
    }

    private void DrawNoise(ReadOnlySpan<double> state, Span<double> disturbance)
    {
        var kind = options.Disturbance;
        var noise = plants.Levels.Noise;
        for (var i = 0; i < disturbance.Length; i++)
        {
            var unscaled = kind switch
            {
                DisturbanceKind.Uniform => random.NextDouble(),
                DisturbanceKind.Gaussian => random.NextGaussian(),
                DisturbanceKind.Unmodelled => Unmodelled(state, i),
                DisturbanceKind.Adversary when i == costliest => 1,
                DisturbanceKind.Proportional => state[i] * random.NextGaussian(),
                DisturbanceKind.Bursts => random.NextDouble() < BurstChance ? BurstSize : 0,
                _ => 0,
            };
            disturbance[i] = noise * unscaled;
        }
    }

    private static double Unmodelled(ReadOnlySpan<double> state, int i) => Math.Tanh(i == 0 ? state[^1] : state[i - 1]);
}
