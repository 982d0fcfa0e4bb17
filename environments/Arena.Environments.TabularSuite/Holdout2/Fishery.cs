using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class FisheryOptions : FamilyOptions
{
    [Option("The number of catches that fill the quota.", Min = 2, Max = 10000)]
    public int Quota { get; init; } = 6;
}

/// <summary>
/// Tests a resource that renews itself, at hidden and random costs. A catch is likelier from a larger stock. A trawl
/// catches more surely than a line, but its catch always lowers the stock, and only a rest lets that grow.
/// </summary>
[Environment("suite-fishery", "Fill a quota of fish from a stock that shrinks when fished and grows when rested.")]
internal sealed class Fishery(FisheryOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int FullStock = 4;

    private static readonly (double, double) LineCost = (0.7, 1.3);
    private static readonly (double, double) TrawlCost = (0.7, 1.8);
    private static readonly (double, double) RestCost = (0.2, 0.9);

    // The chances of a catch from a full stock.
    private static readonly (double, double) LineChance = (0.35, 0.7);
    private static readonly (double, double) TrawlChance = (0.8, 1);

    private static readonly (double, double) GrowthChance = (0.4, 0.9);

    /// <summary>The chance that a line's catch takes a unit of the stock.</summary>
    private static readonly (double, double) LineDepletion = (0.2, 0.6);

    public static SspModel Build(FisheryOptions options)
    {
        var draws = new Draws(options.Instance);
        var line = new Gear("line", draws.Uniform(LineCost), draws.Uniform(LineChance), draws.Uniform(LineDepletion));
        var trawl = new Gear("trawl", draws.Uniform(TrawlCost), draws.Uniform(TrawlChance), Depletion: 1);
        var restCost = draws.Uniform(RestCost);
        var growth = draws.Uniform(GrowthChance);
        var space = new StateSpace<Season>(new(0, FullStock));
        return space.Explore(AddActions, season => $"{season.Caught} caught, stock {season.Stock}");

        void AddActions(Season season)
        {
            if (season.Stock > 0)
            {
                AddFishing(season, line);
                AddFishing(season, trawl);
            }

            if (season.Stock < FullStock)
            {
                space.Action("rest");
                AddOutcome(season with { Stock = season.Stock + 1 }, growth, restCost);
                AddOutcome(season, 1 - growth, restCost);
            }
        }

        void AddFishing(Season season, Gear gear)
        {
            var catches = gear.Chance * season.Stock / FullStock;
            space.Action(gear.Name);
            AddOutcome(new(season.Caught + 1, season.Stock - 1), catches * gear.Depletion, gear.Cost);
            AddOutcome(new(season.Caught + 1, season.Stock), catches * (1 - gear.Depletion), gear.Cost);
            AddOutcome(season, 1 - catches, gear.Cost);
        }

        void AddOutcome(Season next, double chance, double meanCost) =>
            space.ToGoalIfAtRandomCost(next.Caught == options.Quota, next, chance, meanCost);
    }

    private readonly record struct Season(int Caught, int Stock);

    private sealed record Gear(string Name, double Cost, double Chance, double Depletion);
}
