using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class RidgeOptions : FamilyOptions
{
    [Option("The number of points on the ridge.", Min = 2, Max = 10000)]
    public int Length { get; init; } = 15;
}

/// <summary>
/// Tests doubt that adds up along a long, noisy way. At each point there are two paths, which slip back with chances
/// that the instance draws, and a flight to the goal. A coin flip picks the twin: the flight costs a little less than
/// the whole walk by the better paths, or a little more.
/// </summary>
[Environment("suite-ridge", "Walk a long, slippery ridge, or pay to be flown off it.")]
internal sealed class Ridge(RidgeOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private static readonly (double, double) SlipChance = (0.1, 0.4);

    // The price of the flight, over the expected cost of the walk.
    private static readonly (double, double) CheapFlight = (0.75, 0.9);
    private static readonly (double, double) ExpensiveFlight = (1.1, 1.35);

    public static SspModel Build(RidgeOptions options)
    {
        var draws = new Draws(options.Instance);
        var slips = Draws.Many(options.Length, () => draws.Uniform(SlipChance, 2));
        var walk = 0.0;
        var toNext = 0.0;
        foreach (var slip in slips.Select(paths => paths.Min()))
        {
            toNext = (1 + (slip * toNext)) / (1 - slip);
            walk += toNext;
        }

        var flight = walk * draws.Uniform(draws.CoinFlip() ? CheapFlight : ExpensiveFlight);
        var space = new StateSpace<int>(0);
        return space.Explore(AddActions, point => $"point {point + 1}");

        void AddActions(int point)
        {
            foreach (var (path, slip) in slips[point].Index())
            {
                space.Action($"path {path + 1}")
                    .ToGoalIf(point + 1 == options.Length, point + 1, 1 - slip, cost: 1)
                    .To(Math.Max(0, point - 1), slip, cost: 1);
            }

            space.Action("fly").ToGoal(1, flight);
        }
    }
}
