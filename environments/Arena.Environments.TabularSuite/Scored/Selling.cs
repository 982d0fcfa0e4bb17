using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class SellingOptions : FamilyOptions
{
    [Option("The number of different offers.", Min = 2, Max = 1000)]
    public int Offers { get; init; } = 6;
}

/// <summary>
/// Tests optimal stopping in short episodes. Accepting costs the offer's shortfall from the best price. Whether to
/// refuse depends on a distribution of offers that only refusing reveals, and near the threshold the two nearly tie. A
/// coin flip picks the twin: advertising brings better offers and is worth its fee, or it brings the same offers as
/// waiting.
/// </summary>
[Environment("suite-selling", "Sell an asset: accept the offer in hand, or pay to wait for another.")]
internal sealed class Selling(SellingOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>Stands for the offer before the first has come. The best offer is 0.</summary>
    private const int NoOffer = -1;

    /// <summary>Paid on any sale, so that the best offer is not free to accept.</summary>
    private const double Commission = 0.5;

    /// <summary>The worst offer's shortfall: several fees, so that a poor offer is worth refusing.</summary>
    private const double MaxShortfall = 5;

    // The fees differ by less than working advertisements gain.
    private static readonly (double, double) WaitingFee = (0.5, 0.7);
    private static readonly (double, double) AdvertisingFee = (0.9, 1.2);

    // The logarithm of an offer's chance grows by this for each unit of its shortfall.
    private static readonly (double, double) UsualTilt = (0.1, 0.35);
    private static readonly (double, double) AdvertisedTilt = (-0.5, -0.25);

    public static SspModel Build(SellingOptions options)
    {
        var draws = new Draws(options.Instance);
        var usualTilt = draws.Uniform(UsualTilt);
        var advertisedTilt = draws.CoinFlip() ? draws.Uniform(AdvertisedTilt) : usualTilt;
        var waitingFee = draws.Uniform(WaitingFee);
        var advertisingFee = draws.Uniform(AdvertisingFee);
        var space = new StateSpace<int>(NoOffer);
        return space.Explore(AddActions, offer => offer == NoOffer ? "no offer" : $"offer of rank {offer + 1}");

        double Shortfall(int offer) => MaxShortfall * offer / (options.Offers - 1);

        void AddActions(int offer)
        {
            AddRefusal("wait", waitingFee, usualTilt);
            AddRefusal("advertise", advertisingFee, advertisedTilt);
            if (offer != NoOffer)
            {
                space.Action("accept").ToGoal(1, Commission + Shortfall(offer));
            }
        }

        void AddRefusal(string name, double fee, double tilt)
        {
            var weights = Enumerable.Range(0, options.Offers).Select(Shortfall).Select(gap => Math.Exp(tilt * gap));
            var totalWeight = weights.Sum();
            space.Action(name);
            foreach (var (next, weight) in weights.Index())
            {
                space.To(next, weight / totalWeight, fee);
            }
        }
    }
}
