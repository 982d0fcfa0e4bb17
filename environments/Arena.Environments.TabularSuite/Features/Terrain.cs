using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

/// <summary>
/// Tests generalisation where near states have near values. The instance draws the start, the goal and three hills.
/// </summary>
[Environment("suite-terrain", "Cross open ground whose cost rises and falls smoothly.")]
internal sealed class Terrain(PlaneOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int Hills = 3;

    /// <summary>A step on a hill's top costs this much more than one on the plain.</summary>
    private static readonly (double, double) Heights = (1, 4);

    public static SspModel Build(PlaneOptions options)
    {
        var draws = new Draws(options.Instance);
        var size = options.Size;
        var hills = Draws.Many(
            Hills, () => (Top: Plane.Draw(draws, size, (0, 1), (0, 1)), Height: draws.Uniform(Heights)));
        double Closeness(Cell cell, Cell top) =>
            Math.Max(0, 1 - (double.Hypot(cell.X - top.X, cell.Y - top.Y) / (size / 4.0)));
        return new Plane(size)
        {
            Start = Plane.Draw(draws, size, (0, 0.25), (0, 1)),
            IsGoal = Plane.Around(Plane.Draw(draws, size, (0.75, 1), (0, 1)), size),
            Cost = cell => 1 + hills.Sum(hill => hill.Height * Closeness(cell, hill.Top)),
        }.Build();
    }
}
