using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Arena.Testing;

/// <summary>
/// A process of the command arena that carries out one command line after another, through the class StartupHook.
/// Starting .NET and compiling the command take longer than most tests' own work. Its workers are new each time.
/// </summary>
internal sealed class WarmCommand
{
    public const string HookVariable = "DOTNET_STARTUP_HOOKS";

    /// <summary>Ends what a command line has printed to each stream, and then its exit code.</summary>
    public const char EndMark = '\u0004';

    private static readonly ConcurrentBag<WarmCommand> Idle = [];

    private readonly Process process = Command.Start(
        "dotnet",
        [Command.ArenaDll],
        Repository.Root,
        (HookVariable, typeof(WarmCommand).Assembly.Location));

    public static Command Run(string folder, string[] arguments, string python)
    {
        Needs.SecondProcess();
        var command = Idle.TryTake(out var idle) ? idle : new();
        var result = command.Execute([folder, python, .. arguments]);
        if (!command.process.HasExited)
        {
            Idle.Add(command);
        }

        return result;
    }

    private static string ReadToMark(StreamReader stream)
    {
        var text = new StringBuilder();
        while (stream.Read() is >= 0 and not EndMark and var letter)
        {
            text.Append((char)letter);
        }

        return text.ToString();
    }

    private Command Execute(string[] request)
    {
        process.StandardInput.WriteLine(JsonSerializer.Serialize(request));
        using var impatience = new Timer(
            _ => process.Kill(entireProcessTree: true), null, Command.Patience, Timeout.InfiniteTimeSpan);
        var error = Task.Factory.StartNew(
            () => ReadToMark(process.StandardError),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        var output = ReadToMark(process.StandardOutput);
        if (int.TryParse(ReadToMark(process.StandardOutput), CultureInfo.InvariantCulture, out var exitCode))
        {
            return new(exitCode, output, error.Result);
        }

        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }
}
