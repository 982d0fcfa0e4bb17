using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Arena.Engine;

/// <summary>A call from another language whose request and answer are JSON objects in UTF-8.</summary>
internal static class JsonCall
{
    private static readonly JsonSerializerOptions Format =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [ThreadStatic]
    private static nint lastAnswer;

    /// <summary>
    /// The answer lasts until the thread's next call. No exception may reach the caller, so one becomes the key error.
    /// </summary>
    public static nint Answer(nint request, Func<JsonElement, object?> answer)
    {
        string text;
        try
        {
            using var document = JsonDocument.Parse(Marshal.PtrToStringUTF8(request)!);
            text = answer(document.RootElement) is { } found ? JsonSerializer.Serialize(found, Format) : "{}";
        }
        catch (Exception error)
        {
            text = JsonSerializer.Serialize(new { error = error.Message });
        }

        Marshal.FreeCoTaskMem(lastAnswer);
        lastAnswer = Marshal.StringToCoTaskMemUTF8(text);
        return lastAnswer;
    }

    public static string Text(this JsonElement request, string key) => request.GetProperty(key).GetString()!;

    /// <summary>A value as the dictionaries, lists and text that stand for options given in code.</summary>
    public static object? Plain(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value.Plain()),
        JsonValueKind.Array => value.EnumerateArray().Select(Plain).ToList(),
        JsonValueKind.Null => null,
        JsonValueKind.String => value.GetString(),
        _ => value.GetRawText(),
    };
}
