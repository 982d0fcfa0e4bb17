using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class SwitchesOptions : FamilyOptions
{
    [Option("The number of switches.", Min = 2, Max = 18)]
    public int Switches { get; init; } = 10;
}

/// <summary>
/// Tests many binary features and many actions. Pressing a switch flips it, and may turn on another that is further
/// along a hidden order, so that order is the best. The instance draws the order, the wiring and the costs.
/// </summary>
[Environment("suite-switches", "Turn off a row of switches, of which some turn on others.")]
internal sealed class Switches(SwitchesOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const double SideEffectChance = 0.5;

    /// <summary>A press may do nothing but turn on the first switch.</summary>
    private const double FaultChance = 0.05;

    private static readonly (double, double) Costs = (0.5, 2);

    public static SspModel Build(SwitchesOptions options)
    {
        var draws = new Draws(options.Instance);
        var count = options.Switches;
        var order = draws.Ranks(count);
        var costs = draws.Uniform(Costs, count);
        var sideEffects = new int[count];
        for (var rank = 0; rank + 1 < count; rank++)
        {
            sideEffects[order[rank]] = 1 << order[rank + 1 + draws.Below(count - rank - 1)];
        }

        (string, Func<int, double>) IsOn(int index) => ($"switch {index}", on => (on >> index) & 1);
        var space = new StateSpace<int>((1 << count) - 1) { Features = [.. Enumerable.Range(0, count).Select(IsOn)] };
        void AddActions(int on)
        {
            for (var index = 0; index < count; index++)
            {
                var flipped = on ^ (1 << index);
                var wired = flipped | sideEffects[index];
                space.Action($"press {index}")
                    .ToGoalIf(flipped == 0, flipped, 1 - SideEffectChance - FaultChance, costs[index])
                    .ToGoalIf(wired == 0, wired, SideEffectChance, costs[index])
                    .To(on | 1, FaultChance, costs[index]);
            }
        }

        return space.Explore(AddActions, on => Convert.ToString(on, 2).PadLeft(count, '0'));
    }
}
