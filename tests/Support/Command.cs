using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Arena.Testing;

/// <summary>A finished process.</summary>
internal sealed record Command(int ExitCode, string Output, string Error)
{
    /// <summary>The command as it is installed, which starts twice as fast. Arena.Cli.Tests publishes it.</summary>
    public static string ArenaDll { get; } =
        Repository.PathOf("tests", "Arena.Cli.Tests", "obj", "published", "arena.dll");

    /// <summary>Standard output as JSON.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    /// <summary>Only a process that hangs takes this long.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Runs the built arena command in a folder. A process cannot forget a plugin, so the command gets a new one where
    /// the folder has a DLL that may change, or where a fixture's code would play in it.
    /// </summary>
    public static Command Arena(string folder, params string[] arguments)
    {
        var keepsPlugins = Directory.EnumerateFiles(folder, "*.dll", SearchOption.AllDirectories).Any()
            || (arguments.Contains("--in-process") && arguments.Contains("--plugins"));
        return keepsPlugins
            ? Run("dotnet", [ArenaDll, .. arguments], folder)
            : WarmCommand.Run(folder, arguments, Needs.ChosenPython ?? "");
    }

    public static Command Run(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        params (string Name, string Value)[] variables
    )
    {
        using var process = Start(program, arguments, folder, variables);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} {string.Join(' ', arguments)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    public static Process Start(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        params (string Name, string Value)[] variables
    )
    {
        Needs.SecondProcess();
        var start = new ProcessStartInfo(program, arguments)
        {
            // Without this guard against written code, a short .NET process takes a quarter less time.
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0", ["ARENA_PYTHON"] = Needs.ChosenPython },
            WorkingDirectory = folder ?? "",
            RedirectStandardInput = variables.Any(variable => variable.Name == WarmCommand.HookVariable),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Asserts the exit code, and shows what was printed if it differs.</summary>
    public Command Expect(int exitCode)
    {
        Assert.That(ExitCode, Is.EqualTo(exitCode), Error + Output);
        return this;
    }
}
