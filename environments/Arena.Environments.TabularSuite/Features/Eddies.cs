using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

/// <summary>
/// Tests features that hide what matters. In a fifth of the cells, which the instance draws, each move is turned by one
/// to three quarters. The coordinates do not tell those cells from their neighbours.
/// </summary>
[Environment("suite-eddies", "Cross a sea in some of whose cells every move is turned.")]
internal sealed class Eddies(PlaneOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const double EddyShare = 0.2;

    public static SspModel Build(PlaneOptions options)
    {
        var draws = new Draws(options.Instance);
        var size = options.Size;
        var turns = Draws.Many(size * size, () => draws.Uniform((0, 1)) < EddyShare ? 1 + draws.Below(3) : 0);
        return new Plane(size)
        {
            Start = Plane.Draw(draws, size, (0, 0.3), (0, 1)),
            IsGoal = Plane.Around(Plane.Draw(draws, size, (0.7, 1), (0, 1)), size),
            Turns = cell => turns[(cell.Y * size) + cell.X],
        }.Build();
    }
}
