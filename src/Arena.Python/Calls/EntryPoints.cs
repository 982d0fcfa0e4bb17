using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>
/// The functions that Python calls when it has loaded .NET into its own process. Both sides ship together, so they may
/// change. No exception may pass through them.
/// </summary>
internal static class EntryPoints
{
    private static readonly JsonSerializerOptions Format =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [ThreadStatic]
    private static nint lastAnswer;

    [UnmanagedCallersOnly]
    public static int Reset(nint address) => Drive(new(address), isStep: false);

    [UnmanagedCallersOnly]
    public static int Step(nint address) => Drive(new(address), isStep: true);

    /// <summary>
    /// All that is too rare for its speed to matter. The request and the answer are JSON objects in UTF-8, and the
    /// answer lasts until the thread's next call.
    /// </summary>
    [UnmanagedCallersOnly]
    public static nint Call(nint request)
    {
        string text;
        try
        {
            using var document = JsonDocument.Parse(Marshal.PtrToStringUTF8(request)!);
            text = Answer(document.RootElement) is { } answer ? JsonSerializer.Serialize(answer, Format) : "{}";
        }
        catch (Exception error)
        {
            text = JsonSerializer.Serialize(new { error = error.Message });
        }

        Marshal.FreeCoTaskMem(lastAnswer);
        lastAnswer = Marshal.StringToCoTaskMemUTF8(text);
        return lastAnswer;
    }

    private static object? Answer(JsonElement request)
    {
        var verb = request.Text("verb");
        return verb switch
        {
            "open" => Drivers.Open(new(request)),
            "createLearner" => Learners.Create(request),
            _ when request.Get<int?>("driver") is { } number => Drivers.Answer(verb, number, request),
            _ when request.Get<int?>("learner") is { } number => Learners.Answer(verb, number, request),
            _ => PythonPlayer.Instance.Answer(verb, request),
        };
    }

    private static int Drive(SharedBlock block, bool isStep)
    {
        if (Drivers.Find(block.Driver) is not { } driver)
        {
            return Outcome.Failed;
        }

        try
        {
            return isStep ? driver.Step(block) : driver.Reset(block);
        }
        catch (Exception error)
        {
            driver.Fault = error;
            return Outcome.Failed;
        }
    }
}
