using System.Diagnostics;
using System.Runtime.InteropServices;
using Arena.Hosting;

namespace Arena.Tournaments.Workers;

/// <summary>
/// The command that starts a worker: this assembly, with the dependencies and runtime settings of the program that
/// loaded it. The command dotnet runs it, or a Python interpreter loads it.
/// </summary>
internal static class WorkerCommand
{
    private const string DependenciesEnding = ".deps.json";

    /// <summary>False in a self-contained program.</summary>
    public static bool HasRuntime =>
        File.Exists(Dotnet) && Dependencies.EndsWith(DependenciesEnding, StringComparison.Ordinal);

    private static string Dependencies => ((string?)AppContext.GetData("APP_CONTEXT_DEPS_FILES") ?? "").Split(';')[0];

    private static string DotnetFolder =>
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    private static string Dotnet => Path.Combine(DotnetFolder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");

    public static ProcessStartInfo For(string pipeName, Limits limits, PythonLaunch? python)
    {
        if (!HasRuntime)
        {
            throw new InputException(
                "Worker processes need an installed .NET runtime. In a self-contained program, play in process.");
        }

        var configuration = Dependencies[..^DependenciesEnding.Length] + ".runtimeconfig.json";
        string[] assembly =
            ["--depsfile", Dependencies, "--runtimeconfig", configuration, typeof(WorkerProgram).Assembly.Location];
        string[] arguments = python is null
            ? ["exec", .. assembly, pipeName]
            : ["-B", python.Package, "worker", python.Learner, pipeName, DotnetFolder, .. assembly];
        return new(python?.Interpreter ?? Dotnet, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["PYTHONHASHSEED"] = "0",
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

                // For plugins that start processes of their own, as the Python bridge does.
                ["ARENA_MEMORY_MB"] = $"{limits.Memory}",
            },
        };
    }
}
