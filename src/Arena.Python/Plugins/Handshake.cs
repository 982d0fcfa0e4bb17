using System.Text.Json;

namespace Arena.Python;

/// <summary>A child's first message, in which it says what it is. Any key may be missing.</summary>
internal sealed class Handshake(JsonElement message)
{
    public IEnumerable<FileInfo> Files => List("files").Select(path => new FileInfo(path));

    public Dictionary<string, string> Versions => Get<Dictionary<string, string>>("versions") ?? [];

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
    public static Handshake Of(Interpreter child)
    {
        using (child)
        {
            return child.Handshake;
        }
    }

    public string[] List(string key) => Get<string[]>(key) ?? [];

    public T? Get<T>(string key) => message.Get<T>(key);
}
