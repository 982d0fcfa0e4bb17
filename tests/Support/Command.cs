using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Arena.Testing;

/// <summary>A finished process.</summary>
internal sealed record Command(int ExitCode, string Output, string Error)
{
    public static string ArenaDll { get; } =
        Repository.PathOf("src", "Arena.Cli", "bin", Repository.Configuration, "net10.0", "arena.dll");

    /// <summary>Standard output as JSON.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    /// <summary>Runs the built arena command in a folder.</summary>
    public static Command Arena(string folder, params string[] arguments) =>
        Run("dotnet", [ArenaDll, .. arguments], folder);

    public static Command Run(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        params (string Name, string Value)[] variables
    )
    {
        using var process = Start(program, arguments, folder, variables);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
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
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? "",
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
