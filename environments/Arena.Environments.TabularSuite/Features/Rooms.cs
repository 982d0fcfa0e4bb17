using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

/// <summary>
/// Tests features that mislead at a border. Cells on the two sides of a wall have near coordinates and far values. The
/// instance draws the wall, its door, the start and the goal.
/// </summary>
[Environment("suite-rooms", "Walk round a wall that the coordinates do not show.")]
internal sealed class Rooms(PlaneOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    public static SspModel Build(PlaneOptions options)
    {
        var draws = new Draws(options.Instance);
        var size = options.Size;
        var door = Plane.Draw(draws, size, (0.4, 0.6), (0.6, 0.9));
        var isDoor = Plane.Around(door, size);
        return new Plane(size)
        {
            Start = Plane.Draw(draws, size, (0.1, 0.3), (0, 0.4)),
            IsGoal = Plane.Around(Plane.Draw(draws, size, (0.75, 0.9), (0, 0.4)), size),
            IsWall = cell => cell.X == door.X && !isDoor(cell),
        }.Build();
    }
}
