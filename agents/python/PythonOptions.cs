using System.Text.Json;

namespace Arena.Agents.Python;

internal sealed class PythonOptions : IPluginOptions
{
    [Option("The learner's file.")]
    public FileInfo? File { get; init; }

    [Option("The program that runs it; by default ARENA_PYTHON, or the Python on PATH.")]
    public string Interpreter { get; init; } =
        Environment.GetEnvironmentVariable("ARENA_PYTHON") ?? (OperatingSystem.IsWindows() ? "python" : "python3");

    [Option("Run the file without arena.py: it speaks the protocol itself, in any language.")]
    public bool Bare { get; init; }

    [Option("The learner's own options.")]
    public IReadOnlyDictionary<string, string> Own { get; init; } = new Dictionary<string, string>();

    public IEnumerable<FileInfo> OtherFiles =>
        Stated["files"].Select(path => new FileInfo(path)).Append(Python.Interpreter.Module);

    private Dictionary<string, string[]> Stated => field ??= Ask("files", "options", "textOptions");

    public IEnumerable<(string Key, string Message)> Validate()
    {
        if (File is null)
        {
            return [("file", "it must name the learner's file.")];
        }

        var known = Stated["options"];
        return from option in Own
               let fault = !known.Contains(option.Key)
                   ? $"{File.Name} has no such option. It takes: {string.Join(", ", known.DefaultIfEmpty("none"))}."
               : !Stated["textOptions"].Contains(option.Key) && !IsJson(option.Value)
                   ? $"\"{option.Value}\" is no number, list, true or false."
               : null
               where fault is not null
               select (option.Key, fault);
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

    private Dictionary<string, string[]> Ask(params string[] keys)
    {
        using var interpreter = new Interpreter(this);
        return keys.ToDictionary(key => key, interpreter.Stated);
    }
}
