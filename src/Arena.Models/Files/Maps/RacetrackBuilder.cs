namespace Arena.Models.Files;

/// <summary>
/// Builds the racetrack problem over the states that a car can reach. Barto, Bradtke and Singh (1995), "Learning to Act
/// Using Real-Time Dynamic Programming", https://doi.org/10.1016/0004-3702(94)00011-O.
/// </summary>
internal sealed class RacetrackBuilder
{
    /// <summary>Stands for a crash among next states. It is neither a state nor the builder's goal.</summary>
    private const int Crash = -2;

    private static readonly (int X, int Y)[] Accelerations =
        [.. from x in Enumerable.Range(-1, 3) from y in Enumerable.Range(-1, 3) select (x, y)];

    private readonly Track track;
    private readonly List<Car> cars = [];
    private readonly Dictionary<Car, int> states = [];
    private readonly int starts;

    public RacetrackBuilder(Track track)
    {
        this.track = track;
        for (var y = 0; y < track.Rows.Count; y++)
        {
            for (var x = 0; x < track.Rows[y].Length; x++)
            {
                if (track.Rows[y][x] == 'S')
                {
                    StateOf(new(x, y, 0, 0));
                }
            }
        }

        starts = cars.Count;
    }

    private static SspLabels Labels(List<Car> cars, IReadOnlyList<string> rows) => new()
    {
        State = state => $"x{cars[state].X} y{cars[state].Y} v({cars[state].SpeedX} {cars[state].SpeedY})",
        Action = (_, action) => $"a({Accelerations[action].X} {Accelerations[action].Y})",
        StateFeatures = CarFeatures.Of(cars, car => car.X, car => car.Y, car => car.SpeedX, car => car.SpeedY),
        Map = new(rows, state => (cars[state].Y * rows[0].Length) + cars[state].X),
    };

    public SspModel Build(string name)
    {
        var builder = new SspModelBuilder();
        var outcomes = new Dictionary<int, double>();
        var total = 0L;
        for (var state = 0; state < cars.Count; state++)
        {
            builder.AddState();
            foreach (var (x, y) in Accelerations)
            {
                outcomes.Clear();
                Add(x, y, 1 - track.ErrorProbability);
                if (track.Wind)
                {
                    foreach (var gust in Accelerations.Where(gust => gust != (0, 0)))
                    {
                        Add(x + gust.X, y + gust.Y, track.ErrorProbability / (Accelerations.Length - 1));
                    }
                }
                else
                {
                    Add(0, 0, track.ErrorProbability);
                }

                builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1 - track.Discount, 1);
                foreach (var (next, probability) in outcomes)
                {
                    var first = next == Crash ? 0 : next;
                    var count = next == Crash ? starts : 1;
                    for (var k = 0; k < count; k++)
                    {
                        builder.AddOutcome(first + k, track.Discount * probability / count, 1);
                    }

                    total += count;
                }
            }

            if (cars.Count > ModelLimits.MostStates || total > ModelLimits.MostOutcomes)
            {
                throw new InputException(
                    $"{name}: the track passes the limit of {ModelLimits.MostStates} states "
                    + $"or {ModelLimits.MostOutcomes} transitions.");
            }

            void Add(int x, int y, double probability)
            {
                if (probability > 0)
                {
                    var next = Move(cars[state], x, y);
                    outcomes[next] = outcomes.GetValueOrDefault(next) + probability;
                }
            }
        }

        return builder.Build(Enumerable.Range(0, starts).Select(k => (k, 1.0 / starts)), Labels(cars, track.Rows));
    }

    /// <summary>Visits the cells whose interior the move crosses. The first wall or finish decides.</summary>
    private int Move(Car car, int accelerationX, int accelerationY)
    {
        var speedX = car.SpeedX + accelerationX;
        var speedY = car.SpeedY + accelerationY;
        var across = Math.Abs(speedX);
        var down = Math.Abs(speedY);
        var x = car.X;
        var y = car.Y;
        for (int i = 0, j = 0; i < across || j < down;)
        {
            // Which border comes first, in whole numbers. A tie is a corner, which is passed diagonally.
            var order = (((2L * i) + 1) * down).CompareTo(((2L * j) + 1) * across);
            if (order <= 0)
            {
                i++;
                x += Math.Sign(speedX);
            }

            if (order >= 0)
            {
                j++;
                y += Math.Sign(speedY);
            }

            if ((uint)y >= track.Rows.Count || (uint)x >= track.Rows[y].Length || track.Rows[y][x] == '#')
            {
                return Crash;
            }

            if (track.Rows[y][x] == 'G')
            {
                return SspModelBuilder.Goal;
            }
        }

        return StateOf(new(x, y, speedX, speedY));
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
