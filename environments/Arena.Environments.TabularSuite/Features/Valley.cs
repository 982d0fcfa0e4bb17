using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

/// <summary>
/// Tests exploration that must first lead away from the goal. It is the mountain car of section 10.1 of Sutton and
/// Barto on a grid of places and speeds, with a slope that rises evenly. A move that ends between two speeds or places
/// takes either by chance. The instance draws the engine's force and the valley's bottom.
/// </summary>
[Environment("suite-valley", "Swing a weak car out of a valley.")]
internal sealed class Valley(PlaneOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>A step at full speed covers this share of the valley.</summary>
    private const double Stride = 0.08;

    /// <summary>The change of speed at the valley's rim, as a share of full speed.</summary>
    private const double Gravity = 0.12;

    private static readonly (double, double) Forces = (0.03, 0.045);
    private static readonly (double, double) Bottoms = (0.4, 0.5);
    private static readonly string[] Pushes = ["back", "none", "forward"];

    public static SspModel Build(PlaneOptions options)
    {
        var draws = new Draws(options.Instance);
        var last = options.Size - 1;
        var top = options.Size / 2;
        var force = draws.Uniform(Forces);
        var bottom = draws.Uniform(Bottoms);
        var space = new StateSpace<Cell>(new((int)(bottom * last), 0))
        {
            Features = [("place", car => car.X), ("speed", car => car.Y)],
        };
        void AddActions(Cell car)
        {
            for (var push = 0; push < Pushes.Length; push++)
            {
                space.Action(Pushes[push]);
                var change = ((push - 1) * force) - (2 * Gravity * (((double)car.X / last) - bottom));
                foreach (var (speed, chance) in Neighbours(Math.Clamp(car.Y + (change * top), -top, top)))
                {
                    foreach (var (place, share) in Neighbours(car.X + (Stride * last * speed / top)))
                    {
                        space.ToGoalIf(place > last, place < 0 ? default : new(place, speed), chance * share, cost: 1);
                    }
                }
            }
        }

        return space.Explore(AddActions, car => $"place {car.X}, speed {car.Y}");
    }

    /// <summary>The whole numbers around a number, with the chances that keep it as their mean.</summary>
    private static (int Value, double Chance)[] Neighbours(double number)
    {
        var below = Math.Floor(number);
        return [((int)below, 1 - (number - below)), ((int)below + 1, number - below)];
    }
}
