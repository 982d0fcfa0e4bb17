using System.Text.Json;

namespace Arena.Hosting;

/// <summary>Reads the keys of a message.</summary>
internal static class JsonReading
{
    public static string Text(this JsonElement message, string key) => message.GetProperty(key).GetString()!;

    public static int Number(this JsonElement message, string key) => message.GetProperty(key).GetInt32();

    /// <summary>The default if the key is missing.</summary>
    public static T? Get<T>(this JsonElement message, string key) =>
        message.TryGetProperty(key, out var value) ? value.Deserialize<T>() : default;

    /// <summary>A value as the dictionaries, lists and scalars that stand for options given in code.</summary>
    public static object? Plain(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().ToDictionary(entry => entry.Name, entry => Plain(entry.Value)),
        JsonValueKind.Array => value.EnumerateArray().Select(Plain).ToList(),
        JsonValueKind.Null => null,
        JsonValueKind.String => value.GetString(),
        _ => value,
    };
}
