using System.Globalization;

namespace Arena.Models.Files;

/// <summary>Builds the shortest path problem of a MovingAI map, over the cells that can reach a goal.</summary>
internal sealed class OctileBuilder(OctileMap map, string path, IWarnings warnings)
{
    /// <summary>The region of a blocked cell.</summary>
    private const int NoRegion = 0;

    // Cells share a region if moves join them.
    private readonly int[] regions = Regions(map);

    public SspModel Build(ModelRequest request)
    {
        var starts = Cells([.. request.Starts], "start");
        var goals = Cells([.. request.Goals.Select(goal => (goal, 1.0))], "goal").Select(goal => goal.Cell).ToHashSet();
        if (goals.Count == 0)
        {
            goals.Add(DefaultGoal([.. starts.Select(start => start.Cell)]));
        }

        var goalRegions = goals.Select(goal => regions[goal]).ToHashSet();
        var cells = Enumerable.Range(0, map.CellCount)
            .Where(cell => goalRegions.Contains(regions[cell]) && !goals.Contains(cell)).ToArray();
        if (cells.Length > ModelLimits.MostStates)
        {
            throw new InputException($"{path}: the map passes the limit of {ModelLimits.MostStates} states.");
        }

        if (starts.Length == 0)
        {
            starts = cells.Length > 0
                ? [(cells[0], 1)]
                : throw new InputException($"{path}: no cell has a route to the goal.");
            warnings.Warn($"{path}: the start is {map.NameOf(cells[0])}, the first cell with a route to the goal. "
                + "The option start names another, as x,y.");
        }

        foreach (var (start, _) in starts.Where(start => Array.BinarySearch(cells, start.Cell) < 0))
        {
            var cause = goals.Contains(start) ? "is a goal" : "has no route to the goal";
            throw new InputException($"{path}: the start \"{map.NameOf(start)}\" {cause}.");
        }

        var leftOut = regions.Count(region => region != NoRegion) - cells.Length - goals.Count;
        if (leftOut > 0)
        {
            warnings.Warn($"{path}: {leftOut} of the open cells have no route to the goal, and were left out.");
        }

        var weight = starts.Sum(start => start.Weight);
        return AddMoves(cells, goals).Build(
            starts.Select(start => (Array.BinarySearch(cells, start.Cell), start.Weight / weight)),
            Labels(map, cells, Picture(starts.Select(start => start.Cell), goals)));
    }

    private static IEnumerable<int> MovesFrom(OctileMap map, int cell) =>
        Enumerable.Range(0, OctileMap.Moves.Count).Where(move => map.Target(cell, move) >= 0);

    private static SspLabels Labels(OctileMap map, int[] cells, string[] picture) => new()
    {
        State = state => map.NameOf(cells[state]),
        Action = (state, action) => OctileMap.Moves[MovesFrom(map, cells[state]).ElementAt(action)].Name,
        Map = new(picture, state => cells[state]),
    };

    private static int[] Regions(OctileMap map)
    {
        var regions = new int[map.CellCount];
        var region = NoRegion;
        var queue = new Queue<int>();
        foreach (var first in Enumerable.Range(0, map.CellCount).Where(map.IsOpen))
        {
            if (regions[first] == NoRegion)
            {
                region++;
                regions[first] = region;
                queue.Enqueue(first);
            }

            while (queue.TryDequeue(out var cell))
            {
                for (var move = 0; move < OctileMap.Moves.Count; move++)
                {
                    if (map.Target(cell, move) is >= 0 and var next && regions[next] == NoRegion)
                    {
                        regions[next] = region;
                        queue.Enqueue(next);
                    }
                }
            }
        }

        return regions;
    }

    private static int? Coordinate(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value : null;

    private SspModelBuilder AddMoves(int[] cells, HashSet<int> goals)
    {
        var pairs = cells.Sum(cell => MovesFrom(map, cell).Count());
        var builder = new SspModelBuilder(pairs, pairs);
        foreach (var cell in cells)
        {
            builder.AddState();
            foreach (var move in MovesFrom(map, cell))
            {
                var target = map.Target(cell, move);
                var next = goals.Contains(target) ? SspModelBuilder.Goal : Array.BinarySearch(cells, target);
                var isDiagonal = OctileMap.Moves[move] is (_, not 0, not 0);
                builder.AddAction().AddOutcome(next, 1, isDiagonal ? Math.Sqrt(2) : 1);
            }
        }

        return builder;
    }

    private (int Cell, double Weight)[] Cells((string Name, double Weight)[] places, string role) =>
        // In YAML, [3,4] is a list of two numbers.
        places is [var x, var y] && Coordinate(x.Name) is not null && Coordinate(y.Name) is not null
            ? [(Cell($"{x.Name},{y.Name}", role), 1)]
            : Array.ConvertAll(places, place => (Cell(place.Name, role), place.Weight));

    private int Cell(string name, string role)
    {
        if (Array.ConvertAll(name.Trim('(', ')').Split(','), Coordinate) is not [int x, int y]
            || (uint)x >= map.Width || (uint)y >= map.Height)
        {
            throw new InputException($"{path}: the {role} is \"{name}\", but must be a cell x,y from 0,0 "
                + $"at the top left to {map.NameOf(map.CellCount - 1)}.");
        }

        var cell = (y * map.Width) + x;
        return map.IsOpen(cell) ? cell : throw new InputException(
            $"{path}: the {role} \"{name}\" is a blocked cell. In x,y the column comes first, and both count from 0.");
    }

    private int DefaultGoal(int[] starts)
    {
        var region = starts.Length > 0
            ? regions[starts[0]]
            : regions.Where(region => region != NoRegion).CountBy(region => region).DefaultIfEmpty()
                .MaxBy(size => size.Value).Key;
        var goal = Enumerable.Range(0, map.CellCount)
            .LastOrDefault(cell => regions[cell] == region && !starts.Contains(cell), -1);
        if (region == NoRegion || goal < 0)
        {
            throw new InputException($"{path}: no open cell can be reached from a start, so none can be the goal.");
        }

        warnings.Warn($"{path}: the goal is {map.NameOf(goal)}, the last cell of the "
            + $"{(starts.Length > 0 ? "start's" : "largest")} region. The option goal names another, as x,y.");
        return goal;
    }

    private string[] Picture(IEnumerable<int> starts, HashSet<int> goals)
    {
        var symbols = Array.ConvertAll(regions, region => region == NoRegion ? '#' : '.');
        foreach (var start in starts)
        {
            symbols[start] = 'S';
        }

        foreach (var goal in goals)
        {
            symbols[goal] = 'G';
        }

        return [.. symbols.Chunk(map.Width).Select(row => new string(row))];
    }
}
