using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class QueuesOptions : FamilyOptions
{
    [Option("The jobs that each queue holds.", Min = 4, Max = 1000)]
    public int Capacity { get; init; } = 40;
}

/// <summary>
/// Tests values that grow with the square of the features. Jobs pass from the first queue to the second, and a step
/// costs their holding costs. The instance draws those costs, the chances of service, and the first lengths.
/// </summary>
[Environment("suite-queues", "Empty two queues in a row with one server.")]
internal sealed class Queues(QueuesOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const double ArrivalChance = 0.03;

    private static readonly (double, double) ServiceChances = (0.6, 0.9);
    private static readonly (double, double) HoldingCosts = (0.02, 0.1);

    public static SspModel Build(QueuesOptions options)
    {
        var draws = new Draws(options.Instance);
        var capacity = options.Capacity;
        var service = draws.Uniform(ServiceChances, 2);
        var holding = draws.Uniform(HoldingCosts, 2);
        var start = Plane.Draw(draws, capacity, (0.3, 0.5), (0.3, 0.5));
        var space = new StateSpace<Cell>(start) { Features = [("first", jobs => jobs.X), ("second", jobs => jobs.Y)] };
        void Serve(string name, Cell jobs, Cell served, double chance)
        {
            var cost = (holding[0] * jobs.X) + (holding[1] * jobs.Y);
            space.Action(name)
                .ToGoalIf(served == default, served, chance, cost)
                .To(jobs with { X = Math.Min(capacity, jobs.X + 1) }, ArrivalChance, cost)
                .To(jobs, 1 - chance - ArrivalChance, cost);
        }

        void AddActions(Cell jobs)
        {
            Serve("first", jobs, jobs.X > 0 && jobs.Y < capacity ? new(jobs.X - 1, jobs.Y + 1) : jobs, service[0]);
            Serve("second", jobs, jobs with { Y = Math.Max(0, jobs.Y - 1) }, service[1]);
        }

        return space.Explore(AddActions, jobs => $"{jobs.X} and {jobs.Y} jobs");
    }
}
