using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Reads a positive system from a map with kind, A, B, E, blocks, s, r and x0.</summary>
internal static class PositiveDocument
{
    private static readonly string[] Keys = ["kind", "A", "B", "E", "blocks", "s", "r", "x0"];

    public static PositiveModel Read(Node root)
    {
        var values = new Dictionary<string, Node>(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, value) in (root as MapNode)?.Entries ?? [])
        {
            if (!Keys.Contains(key.Text, StringComparer.OrdinalIgnoreCase) || !values.TryAdd(key.Text, value))
            {
                throw new InputException(
                    $"{key.Place}: the key \"{key.Text}\" is unknown or repeated. "
                    + $"The keys are {string.Join(", ", Keys)}.");
            }
        }

        if (Array.Find(Keys, key => !values.ContainsKey(key)) is { } missing)
        {
            throw new InputException(
                $"{root.Place}: the key {missing} is missing. A positive system has {string.Join(", ", Keys)}.");
        }

        if (!"positive".Equals((values["kind"] as ScalarNode)?.Text, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{values["kind"].Place}: kind must be \"positive\". An SSP is a .csv table.");
        }

        // A sparse matrix does not show its size.
        var sized = values["A"] is MapNode ? "s" : "A";
        var n = values[sized] is ListNode { Items.Count: > 0 and var rows }
            ? rows
            : throw new InputException($"{values[sized].Place}: {sized} must be a list, and not empty.");
        var blocks = Vector(values["blocks"], "blocks", n, signed: false);
        if (!Array.TrueForAll(blocks, double.IsInteger) || blocks.Sum() > 1e7)
        {
            throw new InputException(
                $"{values["blocks"].Place}: blocks must be whole numbers that sum to at most 10000000.");
        }

        var m = (int)blocks.Sum();
        SparseMatrix Matrix(string key, int columns, bool signed) => values[key] is MapNode sparse
            ? new(n, columns, Entries(sparse, key, n, columns, signed))
            : SparseMatrix.FromRows([.. Items(values[key], key, n)
                .Select((row, i) => Vector(row, $"row {i + 1} of {key}", columns, signed))]);
        var problem = new PositiveProblem(
            Matrix("E", n, signed: false), blocks.Select(size => (int)size),
            Vector(values["s"], "s", n, signed: false), Vector(values["r"], "r", m, signed: false));
        return new(
            problem, Matrix("A", n, signed: false), Matrix("B", m, signed: true),
            Vector(values["x0"], "x0", n, signed: false));
    }

    private static IEnumerable<(int, int, double)> Entries(
        MapNode node, string name, int rows, int columns, bool signed)
    {
        if (node.Entries is not [({ Text: "entries" }, ListNode entries)])
        {
            throw new InputException($"{node.Place}: {name} must be a list of rows, or have the one key entries.");
        }

        static bool Within(double index, int count) => double.IsInteger(index) && index >= 1 && index <= count;
        var seen = new HashSet<(double, double)>();
        foreach (var item in entries.Items)
        {
            yield return Vector(item, $"an entry of {name}", 3, signed) is [var row, var column, var value]
                && Within(row, rows) && Within(column, columns) && seen.Add((row, column))
                ? ((int)row - 1, (int)column - 1, value)
                : throw new InputException($"{item.Place}: an entry of {name} is [row, column, value], given once, "
                    + $"with a row from 1 to {rows} and a column from 1 to {columns}.");
        }
    }

    private static IReadOnlyList<Node> Items(Node node, string name, int length) =>
        node is ListNode list && list.Items.Count == length ? list.Items : throw new InputException(
            $"{node.Place}: {name} {(node is ListNode wrong ? $"has {wrong.Items.Count} entries" : "is no list")}, "
            + $"but must be a list of {length}.");

    private static double[] Vector(Node node, string name, int length, bool signed) =>
    [
        .. Items(node, name, length).Select((item, k) =>
            item is ScalarNode scalar && Numbers.TryParse(scalar.Text, out var value, out _) && (signed || value >= 0)
                ? value
                : throw new InputException(
                    $"{item.Place}: entry {k + 1} of {name} is \"{(item as ScalarNode)?.Text}\", "
                    + $"but must be a number{(signed ? "" : " of at least 0")}.")),
    ];
}
