using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class BacklogOptions : FamilyOptions
{
    [Option("The longest queue. It starts two thirds full.", Min = 3, Max = 10_000)]
    public int Capacity { get; init; } = 12;
}

/// <summary>
/// Tests long episodes. The queue is a random walk with a slight drift, so one step says little about a server, and an
/// episode takes dozens of them. A more expensive server is usually faster. The instance picks which of the three gives
/// the most for its wage, so the cheap, the middle and the expensive server each have their twin.
/// </summary>
[Environment("suite-backlog", "Empty a queue while customers keep coming, with a choice of three servers.")]
internal sealed class Backlog(BacklogOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>A full queue costs this in a step: about a wage, so that a long queue calls for more speed.</summary>
    private const double FullQueueCost = 0.5;

    private static readonly (string Name, double Wage)[] Servers = [("junior", 0.4), ("senior", 0.9), ("expert", 1.5)];

    /// <summary>Each server draws customers at its own rate, so the steadiest is no better as a rule.</summary>
    private static readonly (double, double) ArrivalChance = (0.1, 0.3);

    // What it costs to shorten a half-full queue by one. A server's speed follows from this and the wage.
    private static readonly (double, double) BestCostPerCustomer = (4.5, 5.5);
    private static readonly (double, double) OtherCostPerCustomer = (7.5, 9.5);

    public static SspModel Build(BacklogOptions options)
    {
        var draws = new Draws(options.Instance);
        var best = draws.Below(Servers.Length);
        Rates[] rates = [.. Enumerable.Range(0, Servers.Length).Select(DrawRates)];
        var space = new StateSpace<int>(2 * options.Capacity / 3);
        return space.Explore(AddActions, length => $"{length} waiting");

        Rates DrawRates(int server)
        {
            var costPerCustomer = draws.Uniform(server == best ? BestCostPerCustomer : OtherCostPerCustomer);
            var drift = (Servers[server].Wage + (FullQueueCost / 2)) / costPerCustomer;
            var arrival = draws.Uniform(ArrivalChance);
            return new(arrival, arrival + drift);
        }

        void AddActions(int length)
        {
            foreach (var ((name, wage), (arrival, departure)) in Servers.Zip(rates))
            {
                var cost = wage + (FullQueueCost * length / options.Capacity);
                space.Action(name)
                    .ToGoalIf(length == 1, length - 1, departure, cost)
                    .To(Math.Min(length + 1, options.Capacity), arrival, cost)
                    .To(length, 1 - departure - arrival, cost);
            }
        }
    }

    /// <summary>The chances that a customer comes, and that one leaves, in a step.</summary>
    private readonly record struct Rates(double Arrival, double Departure);
}
