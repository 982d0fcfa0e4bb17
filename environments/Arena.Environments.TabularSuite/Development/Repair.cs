using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class RepairOptions : FamilyOptions
{
    [Option("The number of levels of wear.", Min = 2, Max = 1000)]
    public int Levels { get; init; } = 5;
}

/// <summary>
/// Tests weighing a sure small cost against a rare large one, over long episodes. A worn machine may break down, and
/// many uneventful shifts say little about how likely that is. A coin flip picks the twin: a fragile machine, which
/// repays gentle use and service, or a sturdy one, on which they are mostly wasted.
/// </summary>
[Environment("suite-repair", "Run a wearing machine until a long job is done, and service it before it breaks.")]
internal sealed class Repair(RepairOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>A job lasts 30 shifts on average, in which the machine can wear out.</summary>
    private const double FinishChance = 1.0 / 30;

    /// <summary>Four times a whole job's running cost, so that a breakdown decides its episode.</summary>
    private const double BreakdownCost = 120;

    /// <summary>Stands for the wear of a machine that has broken down.</summary>
    private const int Broken = -1;

    /// <summary>The chance of wearing by a level in a hard shift. A new machine lasts most of a job.</summary>
    private const double WearChance = 0.2;

    /// <summary>Gentle use costs half as much again, and takes away most of the wear and the risk.</summary>
    private static readonly (string Name, double Cost, double Strain)[] Paces = [("hard", 1, 1), ("gentle", 1.5, 0.2)];

    /// <summary>A few shifts' cost, so that constant service does not pay.</summary>
    private static readonly (double, double) ServiceCost = (3, 5);

    // The chance of a breakdown at the most wear. The twins lie on either side of where care begins to pay.
    private static readonly (double, double) FragileHazard = (0.04, 0.08);
    private static readonly (double, double) SturdyHazard = (0.0005, 0.002);

    public static SspModel Build(RepairOptions options)
    {
        var draws = new Draws(options.Instance);
        var hazard = draws.Uniform(draws.CoinFlip() ? FragileHazard : SturdyHazard);
        var serviceCost = draws.Uniform(ServiceCost);
        var maxWear = options.Levels - 1;
        var space = new StateSpace<int>(0);
        return space.Explore(AddActions, wear => wear == Broken ? "broken" : $"wear {wear}");

        void AddActions(int wear)
        {
            if (wear == Broken)
            {
                space.Action("rebuild").To(0, 1, BreakdownCost);
                return;
            }

            foreach (var (name, cost, strain) in Paces)
            {
                var breaks = strain * hazard * (wear + 1) / options.Levels;
                var wears = strain * WearChance;
                space.Action(name)
                    .ToGoal(FinishChance, cost)
                    .To(Broken, breaks, cost)
                    .To(Math.Min(wear + 1, maxWear), wears, cost)
                    .To(wear, 1 - FinishChance - breaks - wears, cost);
            }

            space.Action("service").To(0, 1, serviceCost);
        }
    }
}
