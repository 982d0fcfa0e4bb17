using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

/// <summary>
/// Tests features that give two states one vector. The ground is folded along a line that the instance draws, so a cell
/// and its mirror image look alike, though the way to the goal leads east from one and west from the other.
/// </summary>
[Environment("suite-mirror", "Reach a goal with coordinates that confuse two halves of the ground.")]
internal sealed class Mirror(PlaneOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    public static SspModel Build(PlaneOptions options)
    {
        var draws = new Draws(options.Instance);
        var size = options.Size;
        var goal = Plane.Draw(draws, size, (0.35, 0.65), (0.75, 1));
        var fold = goal.X + (int)(size * draws.Uniform((-0.2, 0.2)));
        return new Plane(size)
        {
            Start = Plane.Draw(draws, size, (0, 1), (0, 0.25)),
            IsGoal = Plane.Around(goal, size),
            Shown = cell => cell with { X = Math.Abs(cell.X - fold) },
        }.Build();
    }
}
