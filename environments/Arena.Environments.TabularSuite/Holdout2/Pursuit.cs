using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class PursuitOptions : FamilyOptions
{
    [Option("The number of fields in the ring.", Min = 4, Max = 500)]
    public int Fields { get; init; } = 7;
}

/// <summary>
/// Tests a goal that moves. A shepherd walks either way round a ring of fields, or waits for less. The sheep then
/// strays to a neighbouring field, with chances that the instance draws for each field. It is caught when they meet.
/// </summary>
[Environment("suite-pursuit", "Catch a sheep that strays round a ring of fields.")]
internal sealed class Pursuit(PursuitOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private static readonly (double, double) WaitCost = (0.2, 0.7);
    private static readonly (double, double) StrayChance = (0.5, 0.95);

    /// <summary>The share of its strays that go clockwise.</summary>
    private static readonly (double, double) ClockwiseShare = (0.05, 0.95);

    public static SspModel Build(PursuitOptions options)
    {
        var draws = new Draws(options.Instance);
        var waitCost = draws.Uniform(WaitCost);
        var strays = draws.Uniform(StrayChance, options.Fields);
        var shares = draws.Uniform(ClockwiseShare, options.Fields);
        var space = new StateSpace<Chase>(new(0, options.Fields / 2));
        return space.Explore(AddActions, chase => $"shepherd in {chase.Shepherd + 1}, sheep in {chase.Sheep + 1}");

        int Moved(int field, int step) => (field + step + options.Fields) % options.Fields;

        void AddActions(Chase chase)
        {
            AddAction("clockwise", chase with { Shepherd = Moved(chase.Shepherd, 1) }, cost: 1);
            AddAction("anticlockwise", chase with { Shepherd = Moved(chase.Shepherd, -1) }, cost: 1);
            AddAction("wait", chase, waitCost);
        }

        void AddAction(string name, Chase chase, double cost)
        {
            var stray = strays[chase.Sheep];
            var clockwise = stray * shares[chase.Sheep];
            space.Action(name);
            foreach (var (step, chance) in new[] { (1, clockwise), (-1, stray - clockwise), (0, 1 - stray) })
            {
                var next = chase with { Sheep = Moved(chase.Sheep, step) };
                space.ToGoalIf(next.Sheep == next.Shepherd, next, chance, cost);
            }
        }
    }

    private readonly record struct Chase(int Shepherd, int Sheep);
}
