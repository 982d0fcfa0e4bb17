using System.Diagnostics;
using System.Runtime.InteropServices;
using Arena.Hosting;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>
/// The command that starts a worker: this assembly, with the dependencies and runtime settings of the program that
/// loaded it. The command dotnet runs it, or another runtime loads it. Where there is no command dotnet, as in a
/// self-contained program or the wheel, a copy of the program runs it through <see cref="StartupHook"/>.
/// </summary>
internal static class WorkerCommand
{
    private const string DependenciesEnding = ".deps.json";

    /// <summary>Whether .NET is laid out as an installation, for another runtime to load.</summary>
    public static bool HasRuntime =>
        Directory.Exists(Path.Combine(DotnetFolder, "host", "fxr"))
        && Dependencies.EndsWith(DependenciesEnding, StringComparison.Ordinal);

    private static string Dependencies => ((string?)AppContext.GetData("APP_CONTEXT_DEPS_FILES") ?? "").Split(';')[0];

    private static string DotnetFolder =>
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    private static string Dotnet => Path.Combine(DotnetFolder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");

    public static ProcessStartInfo For(string pipeName, WorkerSetup setup, IWorkerLauncher? launcher)
    {
        var start = launcher?.Launch(pipeName, DotnetFolder, AssemblyArguments()) ?? InDotnet(pipeName);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.Environment["ARENA_SCRATCH"] = setup.ScratchFolder;
        foreach (var (name, value) in Variables(setup.Limits))
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static string[] AssemblyArguments()
    {
        var configuration = Dependencies[..^DependenciesEnding.Length] + ".runtimeconfig.json";
        return ["--depsfile", Dependencies, "--runtimeconfig", configuration, typeof(WorkerProgram).Assembly.Location];
    }

    private static ProcessStartInfo InDotnet(string pipeName) => HasRuntime && File.Exists(Dotnet)
        ? new(Dotnet, ["exec", .. AssemblyArguments(), pipeName])
        : InCopyOfThisProgram(pipeName);

    private static ProcessStartInfo InCopyOfThisProgram(string pipeName)
    {
        if (!StartupHook.IsSupported || Environment.ProcessPath is not { } program)
        {
            throw new InputException(
                "Worker processes need an installed .NET runtime, or a program that allows startup hooks. "
                + "Build it with <StartupHookSupport>true</StartupHookSupport>, or play in process.");
        }

        var start = new ProcessStartInfo(program, [pipeName]);
        start.Environment[StartupHook.Variable] = typeof(StartupHook).Assembly.GetName().Name;
        return start;
    }

    private static Dictionary<string, string> Variables(Limits limits) => new()
    {
        ["DOTNET_gcServer"] = "0",
        ["DOTNET_gcConcurrent"] = "0",
        ["DOTNET_GCgen0size"] = "400000",
        ["DOTNET_GCRetainVM"] = "1",
        ["DOTNET_GCHeapHardLimit"] = $"{(long)limits.Memory << 20:X}",

        // Profiling inlines the plugins into the loop. It starts at once, and passes over precompiled code.
        ["DOTNET_TieredPGO"] = "1",
        ["DOTNET_TieredPGO_InstrumentOnlyHotCode"] = "0",
        ["DOTNET_TC_CallCountThreshold"] = $"{256:X}",

        // Profiled code is ten times slower, so it should not wait the usual 100 ms to be replaced.
        ["DOTNET_TC_CallCountingDelayMs"] = $"{10:X}",

        // Remapping each compiled method slows the start, and guards nothing in a process that runs any plugin.
        ["DOTNET_EnableWriteXorExecute"] = "0",

        // A killed runtime would leave its diagnostic sockets behind.
        ["DOTNET_EnableDiagnostics"] = "0",

        // For plugins that start processes of their own.
        [SourceFiles.HashSeedVariable] = "0",
        ["ARENA_MEMORY_MB"] = $"{limits.Memory}",
    };
}
