using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class DeepSeaOptions : FamilyOptions
{
    [Option("The number of moves in a dive.", Min = 2, Max = 1000)]
    public int Depth { get; init; } = 8;
}

/// <summary>
/// Tests deep exploration without noise. Only one sequence of moves finds the treasure, so random actions find it once
/// in 2^depth dives, and nothing on the way hints at it. A coin flip picks the corner. Each move's effort is drawn
/// independently, so the way to the treasure is neither the cheap nor the expensive one.
/// </summary>
[Environment("suite-deep-sea", "Dive left or right; only one far corner of the sea bed has the treasure.")]
internal sealed class DeepSea(DeepSeaOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>About twice the effort of a dive, so that the treasure is always worth its detour.</summary>
    private const double EmptyHandedCost = 2;

    /// <summary>A move costs this over the depth, so a dive costs about 1 at any depth.</summary>
    private static readonly (double, double) Effort = (0.5, 1.5);

    public static SspModel Build(DeepSeaOptions options)
    {
        var draws = new Draws(options.Instance);
        var treasure = new Place(options.Depth, draws.CoinFlip() ? options.Depth : 0);
        var emptyHanded = new Place(options.Depth, -1);
        var space = new StateSpace<Place>(new(0, 0));
        return space.Explore(
            AddActions, place => place == emptyHanded ? "empty-handed" : $"depth {place.Depth}, column {place.Column}");

        void AddActions(Place place)
        {
            if (place == emptyHanded)
            {
                space.Action("surface").ToGoal(1, EmptyHandedCost);
                return;
            }

            AddMove("left", new(place.Depth + 1, place.Column));
            AddMove("right", new(place.Depth + 1, place.Column + 1));
        }

        void AddMove(string name, Place below)
        {
            var cost = draws.Uniform(Effort) / options.Depth;
            var next = below.Depth == options.Depth ? emptyHanded : below;
            space.Action(name).ToGoalIf(below == treasure, next, 1, cost);
        }
    }

    private readonly record struct Place(int Depth, int Column);
}
