using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class SuppliersOptions : FamilyOptions
{
    [Option("The number of suppliers at each of the two stages.", Min = 2, Max = 10_000)]
    public int Suppliers { get; init; } = 12;
}

/// <summary>
/// Tests choosing among many actions whose costs are hidden and random. An order is paid for even if it fails, so a
/// supplier's true price is its mean bill over its reliability, and both must be learned. The bill is drawn
/// independently of the true price, so neither the cheap nor the expensive suppliers are better.
/// </summary>
[Environment("suite-suppliers", "Buy a part and then its fitting, each from one of many unreliable suppliers.")]
internal sealed class Suppliers(SuppliersOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>The true prices are evenly spaced from this to twice this, so all instances have equal gaps.</summary>
    private const double BestTruePrice = 2;

    /// <summary>Below the best true price, so that every reliability is below 1.</summary>
    private static readonly (double, double) MeanBill = (0.6, 1.8);

    public static SspModel Build(SuppliersOptions options)
    {
        var draws = new Draws(options.Instance);
        var space = new StateSpace<Stage>(Stage.Part);
        return space.Explore(AddActions, stage => $"{stage}");

        void AddActions(Stage stage)
        {
            foreach (var (supplier, rank) in draws.Ranks(options.Suppliers).Index())
            {
                var truePrice = BestTruePrice * (1 + (rank / (options.Suppliers - 1.0)));
                var bill = draws.Uniform(MeanBill);
                var reliability = bill / truePrice;
                space.Action($"supplier {supplier + 1}");
                foreach (var (factor, chance) in RandomCost.Factors)
                {
                    space.ToGoalIf(stage == Stage.Fitting, Stage.Fitting, chance * reliability, factor * bill);
                    space.To(stage, chance * (1 - reliability), factor * bill);
                }
            }
        }
    }

    private enum Stage
    {
        Part,
        Fitting,
    }
}
