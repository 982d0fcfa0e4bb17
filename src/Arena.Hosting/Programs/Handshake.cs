using System.Text.Json;

namespace Arena.Hosting;

/// <summary>A child's first message, in which it says what it is. Any key may be missing.</summary>
internal sealed class Handshake(JsonElement message)
{
    public IEnumerable<FileInfo> Files => List("files").Select(path => new FileInfo(path));

    public Dictionary<string, string> Versions => Get<Dictionary<string, string>>("versions") ?? [];

    public Dictionary<string, string> Defaults => (Get<Dictionary<string, JsonElement>>("defaults") ?? []).ToDictionary(
        option => option.Key,
        option => option.Value.ValueKind == JsonValueKind.String ? $"{option.Value}" : option.Value.GetRawText());

    /// <summary>What is wrong with the options that the package arena was started with.</summary>
    public IEnumerable<(string Key, string Message)> Faults =>
        Get<Dictionary<string, string>>("faults")?.Select(fault => (fault.Key, fault.Value)) ?? [];

    /// <summary>The ranges that the learner declares. A faulty declaration stops tuning, and nothing else.</summary>
    public Dictionary<string, string> Ranges => Get<string>("rangesFault") is { } fault
        ? throw new InputException(fault)
        : Get<Dictionary<string, string>>("ranges") ?? [];

    /// <summary>The type of each option whose default is a flag, a number or text.</summary>
    public Dictionary<string, Type> Types => (Get<Dictionary<string, string>>("types") ?? [])
        .Concat(List("textOptions").Select(key => KeyValuePair.Create(key, "str")))
        .DistinctBy(option => option.Key)
        .ToDictionary(option => option.Key, option => option.Value switch
        {
            "bool" => typeof(bool),
            "int" => typeof(long),
            "float" => typeof(double),
            _ => typeof(string),
        });

    /// <summary>Starts a child only to hear it.</summary>
    public static Handshake Of(ChildProcess child)
    {
        using (child)
        {
            return child.Handshake;
        }
    }

    /// <summary>R and Octave write a list of one item as the item alone.</summary>
    public string[] List(string key) =>
        message.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.String
            ? [value.GetString()!]
            : Get<string[]>(key) ?? [];

    public T? Get<T>(string key)
    {
        try
        {
            return message.Get<T>(key);
        }
        catch (JsonException)
        {
            // They also write an empty map as an empty list.
            var value = message.GetProperty(key);
            return value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0
                ? default
                : throw new InputException($"the first message has {value.GetRawText()} as its \"{key}\", "
                    + "which is not of the form that docs/reference/protocol.md gives");
        }
    }

    /// <summary>What is wrong with the options that a program is given.</summary>
    public IEnumerable<(string Key, string Message)> FaultsOf(IReadOnlyDictionary<string, string> given, string program)
    {
        var known = List("options");
        foreach (var (key, text) in given)
        {
            if (!known.Contains(key))
            {
                var listed = string.Join(", ", known.DefaultIfEmpty("none"));
                yield return (key, $"{program} has no such option. It takes: {listed}.");
            }
            else if (!List("textOptions").Contains(key) && !IsJson(text))
            {
                yield return (key, $"\"{text}\" is no number, list, true or false.");
            }
        }
    }

    private static bool IsJson(string text)
    {
        try
        {
            JsonDocument.Parse(text).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
