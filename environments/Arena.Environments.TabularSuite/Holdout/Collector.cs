using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class CollectorOptions : FamilyOptions
{
    [Option("The number of cards. Each set of them is a state.", Min = 2, Max = 16)]
    public int Cards { get; init; } = 5;
}

/// <summary>
/// Tests steps that mostly change nothing near the end. Each of three shops sells a random card, by chances that the
/// instance draws, so the best shop depends on the cards that are missing.
/// </summary>
[Environment("suite-collector", "Complete a set of cards from shops that each favour some.")]
internal sealed class Collector(CollectorOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int Shops = 3;

    private static readonly (double, double) Price = (0.8, 1.25);

    /// <summary>A card's weight in a shop is the square of such a draw, so chances differ up to twentyfold.</summary>
    private static readonly (double, double) RootOfWeight = (0.22, 1);

    public static SspModel Build(CollectorOptions options)
    {
        var draws = new Draws(options.Instance);
        var prices = draws.Uniform(Price, Shops);
        var weights = Draws.Many(Shops, () => Array.ConvertAll(draws.Uniform(RootOfWeight, options.Cards), x => x * x));
        var space = new StateSpace<int>((1 << options.Cards) - 1);
        return space.Explore(AddActions, set => $"missing {Convert.ToString(set, 2).PadLeft(options.Cards, '0')}");

        void AddActions(int missing)
        {
            for (var shop = 0; shop < Shops; shop++)
            {
                space.Action($"shop {shop + 1}");
                foreach (var (card, weight) in weights[shop].Index())
                {
                    var left = missing & ~(1 << card);
                    space.ToGoalIf(left == 0, left, weight / weights[shop].Sum(), prices[shop]);
                }
            }
        }
    }
}
