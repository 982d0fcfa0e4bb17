using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class WildfireOptions : FamilyOptions
{
    [Option("The number of woods.", Min = 2, Max = 12)]
    public int Woods { get; init; } = 5;
}

/// <summary>
/// Tests pairs with many outcomes. Woods stand in a row, and all burn at first. Each day the crew fights one fire, and
/// each other fire may spread to the next wood. A day costs the damage of the woods that burn.
/// </summary>
[Environment("suite-wildfire", "Put out the fires in a row of woods while they spread.")]
internal sealed class Wildfire(WildfireOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private static readonly (double, double) Damage = (0.2, 1);
    private static readonly (double, double) QuenchChance = (0.5, 0.95);
    private static readonly (double, double) SpreadChance = (0.05, 0.4);

    public static SspModel Build(WildfireOptions options)
    {
        var draws = new Draws(options.Instance);
        var damages = draws.Uniform(Damage, options.Woods);
        var quenches = draws.Uniform(QuenchChance, options.Woods);
        var spreads = draws.Uniform(SpreadChance, options.Woods);
        var space = new StateSpace<int>((1 << options.Woods) - 1);
        return space.Explore(AddActions, fires => $"fires {string.Join(' ', Burning(fires).Select(wood => wood + 1))}");

        IEnumerable<int> Burning(int fires) => Enumerable.Range(0, options.Woods).Where(wood => Burns(fires, wood));

        void AddActions(int fires)
        {
            var cost = Burning(fires).Sum(wood => damages[wood]);
            foreach (var fought in Burning(fires))
            {
                List<(int Fires, double Chance)> outcomes = [(fires, 1)];
                outcomes = Toggle(outcomes, fought, quenches[fought]);
                foreach (var wood in Burning(fires))
                {
                    if (wood != fought && wood + 1 < options.Woods && !Burns(fires, wood + 1))
                    {
                        outcomes = Toggle(outcomes, wood + 1, spreads[wood]);
                    }
                }

                space.Action($"fight in wood {fought + 1}");
                outcomes.ForEach(next => space.ToGoalIf(next.Fires == 0, next.Fires, next.Chance, cost));
            }
        }
    }

    private static bool Burns(int fires, int wood) => (fires >> wood) % 2 == 1;

    /// <summary>Splits each outcome in two: with a chance, a wood catches fire or stops burning.</summary>
    private static List<(int Fires, double Chance)> Toggle(
        List<(int Fires, double Chance)> outcomes, int wood, double chance) =>
    [
        .. outcomes.Select(outcome => (outcome.Fires ^ (1 << wood), outcome.Chance * chance)),
        .. outcomes.Select(outcome => (outcome.Fires, outcome.Chance * (1 - chance))),
    ];
}
