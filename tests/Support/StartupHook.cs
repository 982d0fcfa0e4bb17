using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;

/// <summary>The other side of WarmCommand. The runtime calls it before the command would start.</summary>
[SuppressMessage("Design", "CA1050", Justification = "The runtime looks for this name in no namespace.")]
internal static class StartupHook
{
    /// <summary>Each line of input holds the current folder, the interpreter, and then the arguments.</summary>
    public static void Initialize()
    {
        Environment.SetEnvironmentVariable(WarmCommand.HookVariable, null);
        var home = Environment.CurrentDirectory;
        var output = Console.Out;
        var main = Assembly.Load("arena").EntryPoint!;
        while (Console.ReadLine() is { } line)
        {
            var request = JsonSerializer.Deserialize<string[]>(line)!;
            Environment.CurrentDirectory = request[0];
            Environment.SetEnvironmentVariable("ARENA_PYTHON", request[1] is "" ? null : request[1]);
            var exitCode = main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [request[2..]], null);
            Environment.CurrentDirectory = home;
            Console.SetOut(output);
            Console.Error.Write(WarmCommand.EndMark);
            Console.Out.Write($"{WarmCommand.EndMark}{exitCode}{WarmCommand.EndMark}");
        }

        Environment.Exit(0);
    }
}
