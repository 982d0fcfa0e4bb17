using System.Runtime.InteropServices;

namespace Arena.Cli.Tests;

/// <summary>Plays on a copy of .NET that has no command dotnet, as the wheel's has none.</summary>
[Slow]
public sealed class OwnRuntimeTests
{
    private static readonly string[] Paper = ["run", "paper", "--runs", "2", "--episodes", "10", "--json"];

    private Scratch scratch = null!;

    [OneTimeSetUp]
    public void CopyRuntime()
    {
        scratch = new();
        var runtime = RuntimeEnvironment.GetRuntimeDirectory();
        var installation = Path.GetFullPath(Path.Combine(runtime, "..", "..", ".."));
        var resolvers = Directory.GetFiles(Path.Combine(installation, "host"), "*", SearchOption.AllDirectories);
        foreach (var file in Directory.GetFiles(runtime).Concat(resolvers))
        {
            var copy = scratch.PathOf("dotnet", Path.GetRelativePath(installation, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    [OneTimeTearDown]
    public void Remove() => scratch.Dispose();

    [Test]
    public void Workers_give_the_numbers_of_the_host_itself()
    {
        static double[] Regrets(Command played) =>
            [.. played.Json.GetProperty("pairings").EnumerateArray().Select(row => row.Number("regret", "mean"))];
        var byWorkers = Regrets(Arena([.. Paper, "--workers", "1", "--out", "by-workers"]));
        var inProcess = Regrets(Arena([.. Paper, "--in-process", "--out", "in-process"]));
        Assert.That(byWorkers, Is.Not.Empty.And.EqualTo(inProcess));
    }

    [Test]
    public void A_learners_interpreter_loads_that_runtime()
    {
        Needs.Python();
        Arena("new", "agent", "Snake", "--language", "python");
        var played = Arena("run", "paper-fair", "--runs", "1", "--episodes", "5", "--agent", "Snake/Snake.py");
        Assert.That(played.Output, Does.Contain("Snake"));
        Assert.That(played.Error, Does.Not.Contain("cannot load .NET"));
    }

    private Command Arena(params string[] arguments)
    {
        var program = Path.ChangeExtension(Command.ArenaDll, OperatingSystem.IsWindows() ? ".exe" : null);

        // The variable with the processor's name outranks DOTNET_ROOT, which the test runner may have set too.
        var variable = $"DOTNET_ROOT_{RuntimeInformation.ProcessArchitecture}".ToUpperInvariant();
        return Command.Run(program, arguments, scratch.Root, (variable, scratch.PathOf("dotnet"))).Expect(0);
    }
}
