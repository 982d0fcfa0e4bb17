using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class TransitOptions : FamilyOptions
{
    [Option("The number of stations before the destination.", Min = 3, Max = 10_000)]
    public int Stations { get; init; } = 8;
}

/// <summary>
/// Tests free loops, together with hidden random costs. Changing platforms costs nothing, so a learner can circle in a
/// station for ever, and each ride's time is known only from noisy samples. The three lines go one, two and three
/// stations at a time. Each station draws which of them is the quickest for the distance, so a short ride is no better
/// as a rule.
/// </summary>
[Environment("suite-transit", "Cross a city on three lines with random journey times and free transfers.")]
internal sealed class Transit(TransitOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>The mean time to pass a station on each of the three lines, in an order that varies.</summary>
    private static readonly double[] Paces = [1, 1.6, 2.4];

    /// <summary>Scales each ride's time a little, so that no two routes tie exactly.</summary>
    private static readonly (double, double) Jitter = (0.9, 1.1);

    private static readonly string[] Lines = ["local", "rapid", "express"];

    public static SspModel Build(TransitOptions options)
    {
        var draws = new Draws(options.Instance);
        var paces = Draws.Many(options.Stations, () => draws.Shuffled(Paces));
        var space = new StateSpace<Platform>(new(0, 0));
        return space.Explore(AddActions, platform => $"station {platform.Station + 1}, {Lines[platform.Line]}");

        void AddActions(Platform platform)
        {
            var distance = Math.Min(platform.Line + 1, options.Stations - platform.Station);
            var next = platform with { Station = platform.Station + distance };
            var time = distance * paces[platform.Station][platform.Line] * draws.Uniform(Jitter);
            space.Action("ride").ToGoalIfAtRandomCost(next.Station == options.Stations, next, chance: 1, time);

            foreach (var (line, name) in Lines.Index())
            {
                if (line != platform.Line)
                {
                    space.Action($"change to the {name}").To(platform with { Line = line }, 1, 0);
                }
            }
        }
    }

    private readonly record struct Platform(int Station, int Line);
}
