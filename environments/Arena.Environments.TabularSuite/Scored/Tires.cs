using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class TiresOptions : FamilyOptions
{
    [Option("The number of legs of the journey.", Min = 2, Max = 10_000)]
    public int Legs { get; init; } = 8;
}

/// <summary>
/// Tests rare disasters. Of the two roads of each leg one punctures more often, but both do so seldom, and the toll
/// does not tell which. A coin flip picks the twin: rough country, where a spare tire is worth its price, or smooth
/// country, where it is better to keep to the good roads without one.
/// </summary>
[Environment("suite-tires", "Drive from town to town, where a flat tire without a spare means an expensive tow.")]
internal sealed class Tires(TiresOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>Five times the tolls of the default journey, so that a tow decides its episode.</summary>
    private const double TowCost = 40;

    /// <summary>Changing a tire costs about as much as a leg.</summary>
    private const double ChangeCost = 1;

    /// <summary>The worse road's added chance of a puncture. Without a spare it outweighs any toll.</summary>
    private const double WorseRoadRisk = 0.03;

    // The better road's chance of a puncture. The expected cost of tows is above a spare's price, or far below.
    private static readonly (double, double) RoughRisk = (0.012, 0.02);
    private static readonly (double, double) SmoothRisk = (0.001, 0.003);
    private static readonly (double, double) SparePrice = (2.5, 3.2);

    /// <summary>Narrow, so that the risk matters more than the toll.</summary>
    private static readonly (double, double) Toll = (0.9, 1.1);

    public static SspModel Build(TiresOptions options)
    {
        var draws = new Draws(options.Instance);
        var riskRange = draws.CoinFlip() ? RoughRisk : SmoothRisk;
        var sparePrice = draws.Uniform(SparePrice);
        var legs = Draws.Many(options.Legs, () => Array.ConvertAll(draws.Ranks(2), DrawRoad));
        var space = new StateSpace<Car>(new(0, HasSpare: false, IsFlat: false));
        return space.Explore(
            AddActions, car => $"leg {car.Leg + 1}{(car.HasSpare ? ", spare" : "")}{(car.IsFlat ? ", flat" : "")}");

        Road DrawRoad(int rank) => new(draws.Uniform(Toll), draws.Uniform(riskRange) + (rank * WorseRoadRisk));

        void AddActions(Car car)
        {
            var isLastLeg = car.Leg + 1 == options.Legs;
            if (car.IsFlat)
            {
                var mended = new Car(car.Leg + 1, HasSpare: false, IsFlat: false);
                space.Action(car.HasSpare ? "change the tire" : "call a tow")
                    .ToGoalIf(isLastLeg, mended, 1, car.HasSpare ? ChangeCost : TowCost);
                return;
            }

            foreach (var (index, road) in legs[car.Leg].Index())
            {
                space.Action($"road {index + 1}")
                    .ToGoalIf(isLastLeg, car with { Leg = car.Leg + 1 }, 1 - road.Risk, road.Toll)
                    .To(car with { IsFlat = true }, road.Risk, road.Toll);
            }

            if (!car.HasSpare)
            {
                space.Action("buy a spare").To(car with { HasSpare = true }, 1, sparePrice);
            }
        }
    }

    private readonly record struct Car(int Leg, bool HasSpare, bool IsFlat);

    private readonly record struct Road(double Toll, double Risk);
}
