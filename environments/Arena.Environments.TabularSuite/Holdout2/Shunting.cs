using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class ShuntingOptions : FamilyOptions
{
    [Option("The number of wagons.", Min = 3, Max = 8)]
    public int Wagons { get; init; } = 4;
}

/// <summary>
/// Tests a puzzle with many routes, in which every move can be undone. A train is in reverse order. Each switch
/// exchanges two neighbouring wagons, unless it jams, and the instance draws its price and its chance of that.
/// </summary>
[Environment("suite-shunting", "Sort a train's wagons with switches that may jam.")]
internal sealed class Shunting(ShuntingOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private static readonly (double, double) Price = (0.6, 1.4);
    private static readonly (double, double) JamChance = (0.05, 0.6);

    public static SspModel Build(ShuntingOptions options)
    {
        var draws = new Draws(options.Instance);
        var prices = draws.Uniform(Price, options.Wagons);
        var jams = draws.Uniform(JamChance, options.Wagons);
        var sorted = string.Concat(Enumerable.Range(1, options.Wagons));
        var space = new StateSpace<string>(string.Concat(sorted.Reverse()));
        return space.Explore(AddActions, train => $"train {train}");

        void AddActions(string train)
        {
            for (var place = 0; place < train.Length; place++)
            {
                // The track is a loop, so the last wagon is next to the first.
                var other = (place + 1) % train.Length;
                var wagons = train.ToCharArray();
                (wagons[place], wagons[other]) = (wagons[other], wagons[place]);
                var next = new string(wagons);
                space.Action($"switch {place + 1}")
                    .ToGoalIf(next == sorted, next, 1 - jams[place], prices[place])
                    .To(train, jams[place], prices[place]);
            }
        }
    }
}
