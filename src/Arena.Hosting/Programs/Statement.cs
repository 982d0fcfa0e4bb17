using System.Text.Json;

namespace Arena.Hosting;

/// <summary>
/// A learner's answer to the questions for its policy, its Q values and its estimate, with the keys of
/// docs/reference/protocol.md.
/// </summary>
internal sealed class Statement(JsonElement answer, Problem problem) : IPositiveAgent
{
    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) => throw new NotSupportedException();

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) =>
        throw new NotSupportedException();

    public bool TryCopyEstimate(Span<double> dynamics)
    {
        if (Find("estimate") is not { } rows)
        {
            return false;
        }

        var n = ((PositiveProblem)problem).StateCount;
        var entries = new double[dynamics.Length / n];
        foreach (var (i, row) in Items(rows, n, "the stated estimate").Index())
        {
            CopyNumbers(row, entries, $"row {i} of the stated [A B]");
            for (var column = 0; column < entries.Length; column++)
            {
                dynamics[(column * n) + i] = entries[column];
            }
        }

        return true;
    }

    public bool TryCopyPolicy(Span<double> weights)
    {
        if (Find("policy") is not { } policy)
        {
            return false;
        }

        if (problem is not TabularProblem table)
        {
            CopyNumbers(policy, weights, "the stated policy");
            return true;
        }

        foreach (var (state, choice) in Items(policy, table.StateCount, "the stated policy").Index())
        {
            var chances = weights.Slice(table.FirstPair[state], table.ActionCount(state));
            if (choice.ValueKind == JsonValueKind.Array)
            {
                CopyNumbers(choice, chances, $"the stated policy of state {state}");
            }
            else if (choice.ValueKind == JsonValueKind.Number && choice.TryGetInt32(out var action)
                && (uint)action < (uint)chances.Length)
            {
                chances[action] = 1;
            }
            else
            {
                throw new InputException($"the stated policy has the illegal action {choice.GetRawText()} in state "
                    + $"{state}, whose actions are 0 to {chances.Length - 1}");
            }
        }

        return true;
    }

    public bool TryCopyQValues(Span<double> q)
    {
        if (Find("qValues") is not { } values)
        {
            return false;
        }

        if (problem is not TabularProblem table)
        {
            CopyNumbers(values, q, "the stated vector q");
            return true;
        }

        foreach (var (state, row) in Items(values, table.StateCount, "the stated Q values").Index())
        {
            if (row.ValueKind != JsonValueKind.Null)
            {
                CopyNumbers(row, q.Slice(table.FirstPair[state], table.ActionCount(state)), $"Q of state {state}");
            }
        }

        return true;
    }

    private static JsonElement.ArrayEnumerator Items(JsonElement list, int length, string what) =>
        list.ValueKind != JsonValueKind.Array ? throw new InputException($"{what} must be a list of {length} items")
        : list.GetArrayLength() == length ? list.EnumerateArray()
        : throw new InputException($"{what} has {list.GetArrayLength()} items, but must have {length}");

    private static void CopyNumbers(JsonElement list, Span<double> numbers, string what)
    {
        foreach (var (k, item) in Items(list, numbers.Length, what).Index())
        {
            numbers[k] = item.ValueKind switch
            {
                JsonValueKind.Number => item.GetDouble(),
                JsonValueKind.Null => double.NaN,
                _ => throw new InputException($"{what} holds {item.GetRawText()}, which is no number"),
            };
        }
    }

    private JsonElement? Find(string key) =>
        answer.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
