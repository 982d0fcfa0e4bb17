using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>
/// Reads a positive system from a map with A, B, E, blocks, s, r and x0. As Octave and MATLAB write them, a list of one
/// number may be that number, and a matrix of one row or column may be a plain list.
/// </summary>
internal static class PositiveDocument
{
    private const double MaxInputs = 1e7;

    private static readonly string[] Keys = ["A", "B", "E", "blocks", "s", "r", "x0"];
    private static readonly string[] DynamicsKeys = ["A", "B", "x0"];
    private static readonly string[] OtherKeys = ["kind", "stateNames", "inputNames", "idleNames"];

    public static PositiveModel Read(Node root, bool isContinuous, bool allowsMissingDynamics)
    {
        var values = ValuesOf(root, allowsMissingDynamics ? Keys.Except(DynamicsKeys) : Keys);

        // A sparse matrix does not show its size.
        var sized = values.GetValueOrDefault("A") is null or MapNode ? "s" : "A";
        var n = values[sized] switch
        {
            ListNode { Items: [ListNode { Items.Count: > 1 and var length }] } when sized == "s" => length,
            ListNode { Items.Count: > 0 and var rows } => rows,
            ScalarNode => 1,
            _ => throw new InputException($"{values[sized].Place}: {sized} must be a list, and not empty."),
        };
        var blocks = Vector(values["blocks"], "blocks", n, signed: false);
        if (!Array.TrueForAll(blocks, double.IsInteger) || blocks.Sum() > MaxInputs)
        {
            throw new InputException(
                $"{values["blocks"].Place}: blocks must be whole numbers that sum to at most {MaxInputs}.");
        }

        var m = (int)blocks.Sum();
        var problem = new PositiveProblem(
            Matrix(values["E"], "E", n, n, signed: false),
            blocks.Select(size => (int)size),
            Vector(values["s"], "s", n, signed: false),
            Vector(values["r"], "r", m, signed: false));
        return new(
            problem,
            Matrix(values.GetValueOrDefault("A"), "A", n, n, signed: isContinuous || allowsMissingDynamics),
            Matrix(values.GetValueOrDefault("B"), "B", n, m, signed: true),
            values.TryGetValue("x0", out var start) ? Vector(start, "x0", n, signed: false) : new double[n])
        {
            Labels = LabelsOf(values, n, m),
        };
    }

    private static Dictionary<string, Node> ValuesOf(Node root, IEnumerable<string> required)
    {
        var values = new Dictionary<string, Node>(StringComparer.OrdinalIgnoreCase);
        string[] known = [.. Keys, .. OtherKeys];
        foreach (var (key, value) in (root as MapNode)?.Entries ?? [])
        {
            if (!known.Contains(key.Text, StringComparer.OrdinalIgnoreCase) || !values.TryAdd(key.Text, value))
            {
                throw new InputException(
                    $"{key.Place}: the key \"{key.Text}\" is unknown or repeated. "
                    + $"The keys are {string.Join(", ", known)}.");
            }
        }

        if (required.FirstOrDefault(key => !values.ContainsKey(key)) is { } missing)
        {
            throw new InputException(
                $"{root.Place}: the key {missing} is missing. A positive system has {string.Join(", ", Keys)}.");
        }

        return !values.TryGetValue("kind", out var kind)
            || "positive".Equals((kind as ScalarNode)?.Text, StringComparison.OrdinalIgnoreCase)
            ? values
            : throw new InputException($"{kind.Place}: kind must be \"positive\". An SSP is a .csv table.");
    }

    private static PositiveLabels LabelsOf(Dictionary<string, Node> values, int n, int m)
    {
        Func<int, string>? Names(string key, int count)
        {
            if (!values.TryGetValue(key, out var node))
            {
                return null;
            }

            var names = Items(node, key, count).Select(item => (item as ScalarNode)?.Text
                ?? throw new InputException($"{item.Place}: each of {key} must be a name.")).ToList();
            return key != "stateNames" || names.Distinct().Count() == count
                ? index => names[index]
                : throw new InputException($"{node.Place}: two of {key} are the same.");
        }

        var numbers = PositiveLabels.Numbers;
        return numbers with
        {
            State = Names("stateNames", n) ?? numbers.State,
            Input = Names("inputNames", m) ?? numbers.Input,
            Idle = Names("idleNames", n) ?? numbers.Idle,
        };
    }

    private static SparseMatrix Matrix(Node? node, string name, int rows, int columns, bool signed)
    {
        if (node is null || (columns == 0 && node is ListNode { Items: [] }))
        {
            return new(rows, columns, []);
        }

        if (node is MapNode sparse)
        {
            return new(rows, columns, Entries(sparse, name, rows, columns, signed));
        }

        var lines = rows == 1 && node is not ListNode { Items: [ListNode, ..] } ? [node] : Items(node, name, rows);
        return SparseMatrix.FromRows(
            [.. lines.Select((row, i) => Vector(row, $"row {i + 1} of {name}", columns, signed))]);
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

    private static IReadOnlyList<Node> Items(Node node, string name, int length) => node switch
    {
        ListNode list when list.Items.Count == length => list.Items,
        ScalarNode when length == 1 => [node],
        _ => throw new InputException(
            $"{node.Place}: {name} {(node is ListNode wrong ? $"has {wrong.Items.Count} entries" : "is no list")}, "
            + $"but must be a list of {length}."),
    };

    /// <summary>A vector may be written as a matrix of one row or one column.</summary>
    private static double[] Vector(Node node, string name, int length, bool signed)
    {
        static Node Inner(Node outer) => outer is ListNode { Items: [var only] } ? only : outer;
        var items = Items(Inner(node) is ListNode row ? row : node, name, length);
        return [.. items.Select((item, k) => Number(Inner(item), $"entry {k + 1} of {name}", signed))];
    }

    private static double Number(Node node, string name, bool signed)
    {
        var text = (node as ScalarNode)?.Text ?? "";
        var isNumber = Numbers.TryParse(text, out var value, out _);
        var hint = isNumber && name.EndsWith(" A", StringComparison.Ordinal) ? " A continuous plant needs dt." : "";
        return isNumber && (signed || value >= 0) ? value : throw new InputException(
            $"{node.Place}: {name} is \"{text}\", but must be a number{(signed ? "" : " of at least 0")}.{hint}");
    }
}
