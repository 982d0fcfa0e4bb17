namespace Arena.Formats.Jani;

/// <summary>
/// Numbers each combination of a move and its edges. The moves have the first numbers, and every further number
/// stands for an earlier one and one more edge.
/// </summary>
internal sealed class ActionNames(IEnumerable<Move> moves)
{
    private readonly string[] labels = [.. moves.Select(move => move.Label)];
    private readonly Dictionary<(int Earlier, int Edge), int> numbers = [];
    private readonly List<(int Earlier, string Edge)> links = [];

    public int Extend(int earlier, Edge edge)
    {
        if (!numbers.TryGetValue((earlier, edge.Number), out var number))
        {
            number = labels.Length + links.Count;
            numbers.Add((earlier, edge.Number), number);
            links.Add((earlier, edge.Name));
        }

        return number;
    }

    public string Name(int number)
    {
        var edges = new Stack<string>();
        while (number >= labels.Length)
        {
            (number, var edge) = links[number - labels.Length];
            edges.Push(edge);
        }

        var joined = string.Join(' ', edges);
        return labels[number] == "" ? joined : $"{labels[number]}[{joined}]";
    }
}
