using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class ChargingOptions : FamilyOptions
{
    [Option("The number of stations before the destination.", Min = 2, Max = 10000)]
    public int Stations { get; init; } = 7;
}

/// <summary>
/// Tests a resource that is bought at hidden, random costs. A fast leg may take two units of charge and a slow one
/// takes one. The instance draws each station's mean wait, so it may pay to fill up early.
/// </summary>
[Environment("suite-charging", "Drive an electric car past stations whose waiting times are unknown.")]
internal sealed class Charging(ChargingOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int Capacity = 4;

    /// <summary>A charge adds this many units, as far as they fit.</summary>
    private const int Refill = 2;

    private const double FastTime = 1;

    private static readonly (double, double) SlowTime = (1.3, 1.9);
    private static readonly (double, double) Wait = (0.4, 3);
    private static readonly (double, double) DrainChance = (0.3, 0.8);

    public static SspModel Build(ChargingOptions options)
    {
        var draws = new Draws(options.Instance);
        var slowTime = draws.Uniform(SlowTime);
        var waits = draws.Uniform(Wait, options.Stations);
        var drains = draws.Uniform(DrainChance, options.Stations);
        var space = new StateSpace<Car>(new(0, Refill));
        return space.Explore(AddActions, car => $"station {car.Station + 1}, charge {car.Charge}");

        void AddActions(Car car)
        {
            var (station, charge) = car;
            var arrives = station + 1 == options.Stations;
            if (charge < Capacity)
            {
                var charged = car with { Charge = Math.Min(Capacity, charge + Refill) };
                space.Action("charge").ToGoalIfAtRandomCost(isDone: false, charged, chance: 1, waits[station]);
            }

            if (charge >= 1)
            {
                space.Action("drive slowly").ToGoalIf(arrives, new(station + 1, charge - 1), 1, slowTime);
            }

            if (charge >= 2)
            {
                space.Action("drive fast")
                    .ToGoalIf(arrives, new(station + 1, charge - 2), drains[station], FastTime)
                    .ToGoalIf(arrives, new(station + 1, charge - 1), 1 - drains[station], FastTime);
            }
        }
    }

    private readonly record struct Car(int Station, int Charge);
}
