using System.Text.Json;

namespace Arena.Hosting;

/// <summary>Checks a program's answer to a reset or a step.</summary>
internal static class Reply
{
    public static bool IsTrue(this JsonElement reply, string key) =>
        reply.TryGetProperty(key, out var flag) && flag.ValueKind == JsonValueKind.True;

    /// <summary>Some languages have no whole numbers, or write every number as a list.</summary>
    public static int Index(JsonElement reply) =>
        Numbers(reply) is [var number] && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw new InputException($"illegal action {Action(reply).GetRawText()}: it must be a whole number");

    public static double[] Input(JsonElement reply) => Numbers(reply)
        ?? throw new InputException($"infeasible input {Action(reply).GetRawText()}: it must be a list of numbers");

    /// <summary>Keeps the latest value of each diagnostic that a reply has. Null stands for no value.</summary>
    public static void ReadDiagnostics(JsonElement reply, OrderedDictionary<string, double> latest)
    {
        if (!reply.TryGetProperty("diagnostics", out var values))
        {
            return;
        }

        InputException Wrong() => new($"diagnostics is {values.GetRawText()}, but must be a map of names to numbers");
        foreach (var entry in values.ValueKind == JsonValueKind.Object ? values.EnumerateObject() : throw Wrong())
        {
            latest[entry.Name] = entry.Value.ValueKind == JsonValueKind.Null ? double.NaN
                : NumbersIn(entry.Value) is [var number] ? number
                : throw Wrong();
        }
    }

    private static JsonElement Action(JsonElement reply) => reply.TryGetProperty("action", out var action)
        ? action
        : throw new InputException("the answer has no key \"action\". It must be like {\"action\": 0}");

    private static double[]? Numbers(JsonElement reply) => NumbersIn(Action(reply));

    private static double[]? NumbersIn(JsonElement value)
    {
        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        return Array.TrueForAll(items, item => item.ValueKind == JsonValueKind.Number)
            ? Array.ConvertAll(items, item => item.GetDouble())
            : null;
    }
}
