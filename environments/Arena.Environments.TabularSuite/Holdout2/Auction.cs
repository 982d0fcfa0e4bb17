using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class AuctionOptions : FamilyOptions
{
    [Option("The number of auctions before the deadline.", Min = 3, Max = 10000)]
    public int Auctions { get; init; } = 7;
}

/// <summary>
/// Tests a deadline, and a cost that depends on the outcome. A bid is paid only if it wins, which is likelier the
/// higher it is. The instance draws how keen each auction is. What is missing at the deadline is bought at the shop.
/// </summary>
[Environment("suite-auction", "Win three lots in a series of auctions, or buy the rest at the shop's price.")]
internal sealed class Auction(AuctionOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int Lots = 3;
    private const int MaxBid = 5;

    /// <summary>Paid at each auction.</summary>
    private const double EntryFee = 0.2;

    private static readonly (double, double) ShopPrice = (5, 9);

    /// <summary>The bid that wins an auction half of the time.</summary>
    private static readonly (double, double) MedianPrice = (1.5, 4.5);

    public static SspModel Build(AuctionOptions options)
    {
        var draws = new Draws(options.Instance);
        var shopPrice = draws.Uniform(ShopPrice);
        var medians = draws.Uniform(MedianPrice, options.Auctions);
        var space = new StateSpace<Bidder>(new(0, Lots));
        return space.Explore(AddActions, bidder => $"{bidder.Past} auctions past, {bidder.Missing} missing");

        void AddActions(Bidder bidder)
        {
            var (past, missing) = bidder;
            if (past == options.Auctions)
            {
                space.Action("go to the shop").ToGoal(1, missing * shopPrice);
                return;
            }

            for (var bid = 1; bid <= MaxBid; bid++)
            {
                var wins = bid * bid / ((bid * bid) + (medians[past] * medians[past]));
                space.Action($"bid {bid}")
                    .ToGoalIf(missing == 1, new(past + 1, missing - 1), wins, EntryFee + bid)
                    .To(new(past + 1, missing), 1 - wins, EntryFee);
            }
        }
    }

    private readonly record struct Bidder(int Past, int Missing);
}
