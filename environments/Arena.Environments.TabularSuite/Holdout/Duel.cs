using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class DuelOptions : FamilyOptions
{
    [Option("The health of the opponent. Your own is 4.", Min = 1, Max = 10000)]
    public int Health { get; init; } = 7;
}

/// <summary>
/// Tests a setback that undoes all progress. Each round costs 1, whether it is a jab, a blow of twice the damage, or a
/// rest that heals. The instance draws the chance that each works, and that the opponent then hits back.
/// </summary>
[Environment("suite-duel", "Defeat an opponent, and start again after each defeat of your own.")]
internal sealed class Duel(DuelOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int OwnHealth = 4;

    // A move's damage and healing, and the ranges of its chance to work and of the chance of a hit in return.
    private static readonly (string Name, int Damage, int Healing, (double, double) Works, (double, double) Risk)[]
        Moves =
    [
        ("jab", 1, 0, (0.6, 0.9), (0.25, 0.55)),
        ("blow", 2, 0, (0.3, 0.55), (0.35, 0.7)),
        ("rest", 0, 2, (0.5, 0.95), (0.05, 0.3)),
    ];

    public static SspModel Build(DuelOptions options)
    {
        var draws = new Draws(options.Instance);
        var chances = Array.ConvertAll(Moves, move => (draws.Uniform(move.Works), draws.Uniform(move.Risk)));
        var start = new Fight(OwnHealth, options.Health);
        var space = new StateSpace<Fight>(start);
        return space.Explore(AddActions, fight => $"health {fight.Own} against {fight.Other}");

        void AddActions(Fight fight)
        {
            foreach (var (move, (works, risk)) in Moves.Zip(chances))
            {
                space.Action(move.Name);
                AddReply(new(Math.Min(OwnHealth, fight.Own + move.Healing), fight.Other - move.Damage), works, risk);
                AddReply(fight, 1 - works, risk);
            }
        }

        void AddReply(Fight fight, double chance, double risk)
        {
            var isWon = fight.Other <= 0;
            space.ToGoalIf(isWon, fight.Own > 1 ? fight with { Own = fight.Own - 1 } : start, chance * risk, cost: 1)
                .ToGoalIf(isWon, fight, chance * (1 - risk), cost: 1);
        }
    }

    private readonly record struct Fight(int Own, int Other);
}
