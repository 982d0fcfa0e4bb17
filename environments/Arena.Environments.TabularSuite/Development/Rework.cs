using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class ReworkOptions : FamilyOptions
{
    [Option("The number of stations.", Min = 2, Max = 1000)]
    public int Stations { get; init; } = 3;
}

/// <summary>
/// Tests telling nearly equal actions apart in a tiny, dense problem. Each method of working may pass the job, or send
/// it to any station, and the gaps are small beside the spread of an episode's cost. The optimal values and the gaps
/// are drawn first, and each chance of passing follows from them. So the most expensive method is as often the best as
/// the cheapest.
/// </summary>
[Environment("suite-rework", "A job moves among a few stations until it passes inspection.")]
internal sealed class Rework(ReworkOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>How much worse than the best each method is: about 4% and 13% of the optimal cost.</summary>
    private static readonly double[] Gaps = [0, 0.2, 0.65];

    // These ranges keep every chance of rework between 0.27 and 0.93.
    private static readonly (double, double) OptimalValue = (4.5, 5.5);
    private static readonly (double, double) Cost = (2, 3);

    /// <summary>Positive, so that a method can lead to every station.</summary>
    private static readonly (double, double) StationWeight = (0.1, 1);

    public static SspModel Build(ReworkOptions options)
    {
        var draws = new Draws(options.Instance);
        var values = draws.Uniform(OptimalValue, options.Stations);
        var space = new StateSpace<int>(0);
        return space.Explore(AddActions, station => $"station {station + 1}");

        void AddActions(int station)
        {
            foreach (var (method, gap) in draws.Shuffled(Gaps).Index())
            {
                var cost = draws.Uniform(Cost);
                var weights = draws.Uniform(StationWeight, options.Stations);
                var totalWeight = weights.Sum();
                var valueOfRework = weights.Zip(values, (weight, value) => weight * value).Sum() / totalWeight;
                var rework = (values[station] + gap - cost) / valueOfRework;
                space.Action($"method {method + 1}").ToGoal(1 - rework, cost);
                foreach (var (next, weight) in weights.Index())
                {
                    space.To(next, rework * weight / totalWeight, cost);
                }
            }
        }
    }
}
