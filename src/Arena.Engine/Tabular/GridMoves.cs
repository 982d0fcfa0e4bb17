namespace Arena.Engine;

/// <summary>
/// Finds the direction of each action on a model's map. A move is the digit 3 * (rows down + 1) + (columns right + 1).
/// </summary>
internal static class GridMoves
{
    /// <summary>The move of an action that leads to no other cell, such as waiting or giving up.</summary>
    private const char Stay = '4';

    /// <summary>Stands for a move past the neighbouring cells, which no arrow shows.</summary>
    private const char Jump = '?';

    /// <summary>An action is a direction if it goes one way in this share of states, which allows for wind.</summary>
    private const double MinAgreement = 0.75;

    private static readonly Dictionary<string, char> Words = new(StringComparer.OrdinalIgnoreCase)
    {
        ["up"] = '1',
        ["north"] = '1',
        ["left"] = '3',
        ["west"] = '3',
        ["right"] = '5',
        ["east"] = '5',
        ["down"] = '7',
        ["south"] = '7',
    };

    /// <summary>A move for each pair; empty unless each cell has one state and the actions are directions.</summary>
    public static string Of(SspModel model)
    {
        if (model.Labels.Map is not { Rows: [{ Length: > 0 }, ..] } map)
        {
            return "";
        }

        var states = Enumerable.Range(0, model.Problem.StateCount).ToList();
        var cells = states.Select(map.Cell).Where(cell => cell >= 0).ToList();
        if (cells.Distinct().Count() < cells.Count)
        {
            return "";
        }

        var pairs = (
            from state in states
            from action in Enumerable.Range(0, model.Problem.ActionCount(state))
            select (Name: model.Labels.Action(state, action) ?? "", Move: LikeliestMove(model, map, state, action)))
            .ToList();
        var moves = pairs.GroupBy(pair => pair.Name, pair => pair.Move).ToDictionary(named => named.Key, DirectionOf);
        var areDirections = !moves.ContainsValue(Jump) && moves.Values.Any(move => move != Stay);
        return areDirections ? string.Concat(pairs.Select(pair => moves[pair.Name])) : "";
    }

    /// <summary>Actions of one name share a direction, so that one that runs into a wall still has its arrow.</summary>
    private static char DirectionOf(IGrouping<string, char> named)
    {
        if (Words.TryGetValue(named.Key, out var direction))
        {
            return direction;
        }

        var votes = named.Where(move => move != Stay).CountBy(move => move).ToList();
        if (votes.Count == 0)
        {
            return Stay;
        }

        var (commonest, count) = votes.MaxBy(vote => vote.Value);
        return count >= MinAgreement * votes.Sum(vote => vote.Value) ? commonest : Jump;
    }

    private static char LikeliestMove(SspModel model, GridMap map, int state, int action)
    {
        var pair = model.Problem.Pair(state, action);
        var first = model.FirstOutcome[pair];
        var outcomes = Enumerable.Range(first, model.FirstOutcome[pair + 1] - first);
        var next = model.Successors[outcomes.MaxBy(outcome => model.Probabilities[outcome])];
        var origin = map.Cell(state);
        var target = next == model.Problem.Goal ? -1 : map.Cell(next);
        if (origin < 0 || target < 0)
        {
            return Stay;
        }

        var width = map.Rows[0].Length;
        var down = (target / width) - (origin / width);
        var right = (target % width) - (origin % width);
        return Math.Abs(down) > 1 || Math.Abs(right) > 1 ? Jump : (char)(Stay + (3 * down) + right);
    }
}
