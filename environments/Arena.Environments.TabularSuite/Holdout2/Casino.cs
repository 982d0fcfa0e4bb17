using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class CasinoOptions : FamilyOptions
{
    [Option("The fortune that ends the episode.", Min = 4, Max = 10000)]
    public int Target { get; init; } = 12;
}

/// <summary>
/// Tests a choice between bold and timid play. Each stake has its own table, whose odds the instance draws. Every bet
/// costs 1, and a gambler who is ruined pays a fee to start again.
/// </summary>
[Environment("suite-casino", "Reach a fortune by small or large bets, and pay to start again when ruined.")]
internal sealed class Casino(CasinoOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int MaxStake = 4;
    private const int FirstFortune = 3;

    private static readonly (double, double) WinChance = (0.4, 0.7);
    private static readonly (double, double) RuinFee = (2, 8);

    public static SspModel Build(CasinoOptions options)
    {
        var draws = new Draws(options.Instance);
        var chances = draws.Uniform(WinChance, MaxStake);
        var fee = draws.Uniform(RuinFee);
        var space = new StateSpace<int>(FirstFortune);
        return space.Explore(AddActions, fortune => $"fortune {fortune}");

        void AddActions(int fortune)
        {
            if (fortune == 0)
            {
                space.Action("borrow").To(FirstFortune, 1, fee);
            }

            for (var stake = 1; stake <= Math.Min(fortune, MaxStake); stake++)
            {
                space.Action($"stake {stake}")
                    .ToGoalIf(fortune + stake >= options.Target, fortune + stake, chances[stake - 1], cost: 1)
                    .To(fortune - stake, 1 - chances[stake - 1], cost: 1);
            }
        }
    }
}
