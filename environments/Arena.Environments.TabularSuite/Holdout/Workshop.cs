using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class WorkshopOptions : FamilyOptions
{
    [Option("The number of jobs. Each set of them has a state for each of its jobs.", Min = 1, Max = 14)]
    public int Jobs { get; init; } = 4;
}

/// <summary>
/// Tests an order of tasks with sure steps among random ones. Each step costs the holding costs of the unfinished jobs.
/// Setting up for a job takes one step, and working on it finishes it with a chance that the instance draws.
/// </summary>
[Environment("suite-workshop", "Finish some jobs on one machine, which must be set up for each.")]
internal sealed class Workshop(WorkshopOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>Stands for the job that the machine is set up for, when there is none.</summary>
    private const int Idle = -1;

    private static readonly (double, double) HoldingCost = (0.2, 1);
    private static readonly (double, double) FinishChance = (0.15, 0.7);

    public static SspModel Build(WorkshopOptions options)
    {
        var draws = new Draws(options.Instance);
        var holding = draws.Uniform(HoldingCost, options.Jobs);
        var chances = draws.Uniform(FinishChance, options.Jobs);
        var space = new StateSpace<Shop>(new((1 << options.Jobs) - 1, Idle));
        return space.Explore(
            AddActions, shop => $"jobs {string.Join(' ', Open(shop).Select(job => job + 1))}, at {shop.Ready + 1}");

        IEnumerable<int> Open(Shop shop) => Enumerable.Range(0, options.Jobs).Where(job => (shop.Open >> job) % 2 == 1);

        void AddActions(Shop shop)
        {
            var cost = Open(shop).Sum(job => holding[job]);
            foreach (var job in Open(shop))
            {
                if (job != shop.Ready)
                {
                    space.Action($"set up for job {job + 1}").To(shop with { Ready = job }, 1, cost);
                    continue;
                }

                var left = shop.Open & ~(1 << job);
                space.Action($"work on job {job + 1}")
                    .ToGoalIf(left == 0, new(left, Idle), chances[job], cost)
                    .To(shop, 1 - chances[job], cost);
            }
        }
    }

    private readonly record struct Shop(int Open, int Ready);
}
