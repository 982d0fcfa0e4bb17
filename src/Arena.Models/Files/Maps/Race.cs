namespace Arena.Models.Files;

/// <summary>The racetrack problem of Barto, Bradtke and Singh, over the states that a car can reach.</summary>
internal sealed class Race
{
    private const int Crash = -2;

    private static readonly (int X, int Y)[] Accelerations =
        [.. from x in Enumerable.Range(-1, 3) from y in Enumerable.Range(-1, 3) select (x, y)];

    private readonly Track track;
    private readonly List<Car> cars = [];
    private readonly Dictionary<Car, int> states = [];
    private readonly int starts;

    private Race(Track track)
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

    public static SspModel Read(string path, ModelRequest request, IWarnings warnings)
    {
        if (request.Goals.Count + request.Starts.Count > 0)
        {
            throw new InputException($"{path}: a track's map marks its start and goal, so no option can name them.");
        }

        var track = Track.Parse(Text.TextFile.Read(path, warnings), path);
        if (track.Discount < 1)
        {
            warnings.Warn($"{path}: the discount is read as the chance that the race goes on after a move.");
        }

        return On(track, path);
    }

    public static SspModel On(Track track, string name) => new Race(track).Build(name);

    private static SspLabels Labels(List<Car> cars, IReadOnlyList<string> rows) => new()
    {
        State = state => $"x{cars[state].X} y{cars[state].Y} v({cars[state].SpeedX} {cars[state].SpeedY})",
        Action = (_, action) => $"a({Accelerations[action].X} {Accelerations[action].Y})",
        Map = new(rows, state => (cars[state].Y * rows[0].Length) + cars[state].X),
    };

    private SspModel Build(string name)
    {
        var (builder, outcomes, total) = (new SspModelBuilder(), new Dictionary<int, double>(), 0L);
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
                        Add(x + gust.X, y + gust.Y, track.ErrorProbability / 8);
                    }
                }
                else
                {
                    Add(0, 0, track.ErrorProbability);
                }

                builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1 - track.Discount, 1);
                foreach (var (next, probability) in outcomes)
                {
                    var (first, count) = next == Crash ? (0, starts) : (next, 1);
                    for (var k = 0; k < count; k++)
                    {
                        builder.AddOutcome(first + k, track.Discount * probability / count, 1);
                    }

                    total += count;
                }
            }

            if (cars.Count > Limits.States || total > Limits.Outcomes)
            {
                throw new InputException(
                    $"{name}: the track passes the limit of {Limits.States} states or {Limits.Outcomes} transitions.");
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
        var (speedX, speedY) = (car.SpeedX + accelerationX, car.SpeedY + accelerationY);
        var (x, y, across, down) = (car.X, car.Y, Math.Abs(speedX), Math.Abs(speedY));
        for (int i = 0, j = 0; i < across || j < down;)
        {
            // Which border comes first, in whole numbers. A tie is a corner, which is passed diagonally.
            var order = (((2L * i) + 1) * down).CompareTo(((2L * j) + 1) * across);
            (i, x) = order <= 0 ? (i + 1, x + Math.Sign(speedX)) : (i, x);
            (j, y) = order >= 0 ? (j + 1, y + Math.Sign(speedY)) : (j, y);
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
