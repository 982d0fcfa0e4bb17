using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class InventoryOptions : FamilyOptions
{
    [Option("The most stock that fits.", Min = 4, Max = 1000)]
    public int Capacity { get; init; } = 8;
}

/// <summary>
/// Tests many actions whose costs are hidden and random, and whose benefit comes later. An order arrives after the
/// day's sales, so ordering nothing is always the cheapest action of the day. A coin flip picks the twin: a fee for
/// each delivery, which favours rare large orders, or no fee and expensive storage, which favour an order nearly every
/// day.
/// </summary>
[Environment("suite-inventory", "Order stock each day, against random demand, until the season ends.")]
internal sealed class Inventory(InventoryOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>A season lasts 10 days on average, which spans several cycles of ordering.</summary>
    private const double SeasonEndChance = 0.1;

    /// <summary>Small beside a lost sale, so that stocking always pays.</summary>
    private const double UnitPrice = 0.2;

    /// <summary>Each of three customers buys a unit or not. More would only add outcomes.</summary>
    private static readonly int[] WaysToSell = [1, 3, 3, 1];

    // Narrow enough that the optimal costs of instances stay within a factor of 2.
    private static readonly (double, double) BuyChance = (0.45, 0.65);
    private static readonly (double, double) LostSaleCost = (3, 4);

    // The first twin has the fee and cheap storage.
    private static readonly (double, double) DeliveryFee = (1.5, 2.5);
    private static readonly (double, double) CheapStorage = (0.15, 0.3);
    private static readonly (double, double) ExpensiveStorage = (0.6, 0.9);

    public static SspModel Build(InventoryOptions options)
    {
        var draws = new Draws(options.Instance);
        var hasFee = draws.CoinFlip();
        var fee = hasFee ? draws.Uniform(DeliveryFee) : 0;
        var storage = draws.Uniform(hasFee ? CheapStorage : ExpensiveStorage);
        var buys = draws.Uniform(BuyChance);
        var lostSale = draws.Uniform(LostSaleCost);
        var customers = WaysToSell.Length - 1;
        var space = new StateSpace<int>(0);
        return space.Explore(AddActions, stock => $"stock {stock}");

        void AddActions(int stock)
        {
            for (var order = 0; stock + order <= options.Capacity; order++)
            {
                space.Action($"order {order}");
                var bill = order == 0 ? 0 : fee + (UnitPrice * order);
                foreach (var (demand, ways) in WaysToSell.Index())
                {
                    var chance = ways * Math.Pow(buys, demand) * Math.Pow(1 - buys, customers - demand);
                    var sold = Math.Min(stock, demand);
                    var cost = bill + (storage * (stock - sold)) + (lostSale * (demand - sold));
                    space.ToGoal(chance * SeasonEndChance, cost);
                    space.To(stock - sold + order, chance * (1 - SeasonEndChance), cost);
                }
            }
        }
    }
}
