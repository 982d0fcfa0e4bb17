using static Arena.Models.Files.MdpLibTrack;

namespace Arena.Models.Files;

/// <summary>
/// Builds the racetrack problem of mdp-lib, https://github.com/luisenp/mdp-lib, over the states that a car can reach.
/// The rules are those of its RacetrackProblem, and the chances are the defaults of its program testSolver.
/// </summary>
internal sealed class MdpLibBuilder(MdpLibTrack track)
{
    /// <summary>The chance that the acceleration is replaced by (0, 0).</summary>
    private const double SlipChance = 0.1;

    /// <summary>On an error-prone cell, the chance that a car that does not slip gets a nearby acceleration.</summary>
    private const double ErrorChance = 0.05;

    private const double WallCost = 10;
    private const double PotholeCost = 100;

    private static readonly (int X, int Y)[] Accelerations =
        [.. from x in Enumerable.Range(-1, 3) from y in Enumerable.Range(-1, 3) select (x, y)];

    private readonly List<Car> cars = [];
    private readonly Dictionary<Car, int> states = [];
    private readonly Dictionary<int, double> outcomes = [];

    public SspModel Build(string path)
    {
        var starts = (
            from y in Enumerable.Range(0, track.Rows.Count).Reverse()
            from x in Enumerable.Range(0, track.Width)
            where track[x, y] == Start
            select StateOf(new(x, y, 0, 0))).ToArray();
        var builder = new SspModelBuilder();
        var total = 0L;
        for (var state = 0; state < cars.Count; state++)
        {
            var car = cars[state];
            var cost = track[car.X, car.Y] switch { Wall => WallCost, Pothole => PotholeCost, _ => 1 };
            builder.AddState();
            foreach (var acceleration in Actions(track, car))
            {
                FindOutcomes(car, acceleration);
                total += outcomes.Count;
                builder.AddAction();
                foreach (var (next, probability) in outcomes)
                {
                    builder.AddOutcome(next, probability, cost);
                }
            }

            if (cars.Count > ModelLimits.MostStates || total > ModelLimits.MostOutcomes)
            {
                throw new InputException(
                    $"{path}: the track passes the limit of {ModelLimits.MostStates} states "
                    + $"or {ModelLimits.MostOutcomes} transitions.");
            }
        }

        return builder.Build(starts.Select(start => (start, 1.0 / starts.Length)), Labels(track, cars));
    }

    /// <summary>A car in a wall must steer for a cell that is no wall, and likewise in a pothole.</summary>
    private static IEnumerable<(int X, int Y)> Actions(MdpLibTrack track, Car car) =>
        track[car.X, car.Y] is (Wall or Pothole) and var obstacle
            ? Accelerations.Where(step => track[car.X + step.X, car.Y + step.Y] is not '\0' and var next
                && next != obstacle)
            : Accelerations;

    private static SspLabels Labels(MdpLibTrack track, List<Car> cars) => new()
    {
        State = state => $"x{cars[state].X} y{cars[state].Y} v({cars[state].SpeedX} {cars[state].SpeedY})",
        Action = (state, action) => NameOf(Actions(track, cars[state]).ElementAt(action)),
        StateFeatures = CarFeatures.Of(cars, car => car.X, car => car.Y, car => car.SpeedX, car => car.SpeedY),
        Map = new(
            [.. track.Rows.Select(row => row.Replace(Wall, '#').Replace(' ', '.'))],
            state => ((track.Rows.Count - 1 - cars[state].Y) * track.Width) + cars[state].X),
    };

    private static string NameOf((int X, int Y) acceleration) => $"a({acceleration.X} {acceleration.Y})";

    private static int Nearest(double place) => (int)Math.Round(place, MidpointRounding.AwayFromZero);

    private void FindOutcomes(Car car, (int X, int Y) chosen)
    {
        outcomes.Clear();
        var cell = track[car.X, car.Y];
        if (cell is Wall or Pothole)
        {
            AddOutcome(new(car.X + chosen.X, car.Y + chosen.Y, chosen.X, chosen.Y), 1);
            return;
        }

        var error = cell == ErrorProne ? ErrorChance : 0;
        AddOutcome(Move(car, (0, 0)), SlipChance);
        AddOutcome(Move(car, chosen), (1 - SlipChance) * (1 - error));
        if (error > 0)
        {
            var nearby = Array.FindAll(
                Accelerations, other => Math.Abs(other.X - chosen.X) + Math.Abs(other.Y - chosen.Y) == 1);
            foreach (var other in nearby)
            {
                AddOutcome(Move(car, other), (1 - SlipChance) * error / nearby.Length);
            }
        }
    }

    private void AddOutcome(Car car, double probability)
    {
        var next = track[car.X, car.Y] == Goal ? SspModelBuilder.Goal : StateOf(car);
        outcomes[next] = outcomes.GetValueOrDefault(next) + probability;
    }

    /// <summary>Looks at evenly spaced points of the move. The car stops in the first wall, pothole or goal.</summary>
    private Car Move(Car car, (int X, int Y) acceleration)
    {
        var speedX = car.SpeedX + acceleration.X;
        var speedY = car.SpeedY + acceleration.Y;
        var points = 2 * (Math.Abs(speedX) + Math.Abs(speedY));
        for (var point = 1; point <= points; point++)
        {
            var x = Nearest(car.X + ((double)point * speedX / points));
            var y = Nearest(car.Y + ((double)point * speedY / points));
            if (track[x, y] is Wall or Pothole or Goal)
            {
                return new(x, y, 0, 0);
            }
        }

        return new(car.X + speedX, car.Y + speedY, speedX, speedY);
    }

    private int StateOf(Car car)
    {
        if (states.TryAdd(car, cars.Count))
        {
            cars.Add(car);
        }

        return states[car];
    }

    private readonly record struct Car(int X, int Y, int SpeedX, int SpeedY);
}
