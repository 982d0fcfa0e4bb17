using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>The host's end of a worker process.</summary>
internal sealed class WorkerProcess : IWorker
{
    /// <summary>A batch lasts about a tenth of a second, so one of more runs than this holds short ones.</summary>
    private const int ManyRuns = 20;

    private readonly WorkerSetup setup;
    private readonly NamedPipeServerStream pipe;
    private readonly Process process;
    private readonly WorkerOutput output;
    private readonly BinaryWriter writer;
    private readonly BatchingStream replies;
    private readonly BinaryReader reader;
    private bool connected;
    private int disposed;

    /// <summary>Starts the process without waiting for it. What it prints goes to <paramref name="printed"/>.</summary>
    public WorkerProcess(WorkerSetup setup, Action<string> printed)
    {
        this.setup = setup;

        // Outside Windows the pipe is a socket file, whose whole path must fit in about 100 bytes.
        var name = $"arena-{Guid.NewGuid():N}";
        name = OperatingSystem.IsWindows()
            ? name
            : Path.Combine(Path.GetTempPath() is { Length: < 50 } temp && Directory.Exists(temp) ? temp : "/tmp", name);
        pipe = new(
            name,
            PipeDirection.InOut,
            1,
            PipeTransmissionMode.Byte,
            PipeOptions.CurrentUserOnly | (OperatingSystem.IsWindows() ? PipeOptions.Asynchronous : PipeOptions.None)
        );
        writer = new(new BufferedStream(pipe), new UTF8Encoding(false));
        replies = new(pipe);
        reader = new(new BufferedStream(replies, 1 << 17));
        process = Process.Start(StartInfo(name, setup.Limits))!;
        output = new(process, printed);
    }

    public void Execute(Job job, IJobListener listener)
    {
        output.Forget();
        Talk(() =>
        {
            Connect();
            writer.Write(job);
            writer.Flush();
            return 0;
        });
        for (var awaited = job.Runs.Count; ; awaited--)
        {
            replies.ExpectsMore = awaited > ManyRuns;
            switch ((Reply)Talk(reader.ReadByte))
            {
                case Reply.Run:
                    listener.Played(Talk(reader.ReadRun));
                    break;
                case Reply.Facts:
                    listener.Described(Talk(reader.ReadFacts));
                    break;
                case Reply.Warning:
                    listener.Warn(Talk(reader.ReadString));
                    break;
                case Reply.Refused:
                    throw new InputException(Talk(reader.ReadString));
                case Reply.Abandoned:
                    throw new WorkerLostException(Talk(reader.ReadString));
                default:
                    return;
            }
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 0)
        {
            // At the end of its input the worker exits, and is killed only if it cannot.
            process.StandardInput.Close();
            if (!process.WaitForExit(1500))
            {
                process.Kill(entireProcessTree: true);
            }

            output.Drain();
            replies.Dispose();
            pipe.Dispose();
        }
    }

    /// <summary>Runs this assembly with the dependencies and runtime settings of the program that loaded it.</summary>
    private static ProcessStartInfo StartInfo(string pipeName, Limits limits)
    {
        var dependencies = ((string)AppContext.GetData("APP_CONTEXT_DEPS_FILES")!).Split(';')[0];
        var dotnet = Path.GetFullPath(
            Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "..",
                "..",
                "..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );
        if (!File.Exists(dotnet) || !dependencies.EndsWith(".deps.json", StringComparison.Ordinal))
        {
            throw new InputException(
                "Worker processes need an installed .NET runtime. In a self-contained program, play in process."
            );
        }

        var configuration = dependencies[..^".deps.json".Length] + ".runtimeconfig.json";
        return new(
            dotnet,
            [
                "exec",
                "--depsfile",
                dependencies,
                "--runtimeconfig",
                configuration,
                typeof(WorkerProgram).Assembly.Location,
                pipeName,
            ]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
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

                // For plugins that start processes of their own, as the Python bridge does.
                ["ARENA_MEMORY_MB"] = $"{limits.Memory}",
            },
        };
    }

    private void Connect()
    {
        if (!connected)
        {
            var connection = pipe.WaitForConnectionAsync();
            Task.WaitAny(connection, process.WaitForExitAsync());
            if (!connection.IsCompletedSuccessfully)
            {
                throw new EndOfStreamException();
            }

            connected = true;
            writer.Write(setup);
        }
    }

    /// <summary>Tells a broken pipe from the listener's own errors, such as a full disk.</summary>
    private T Talk<T>(Func<T> exchange)
    {
        try
        {
            return exchange();
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or InvalidOperationException)
        {
            Dispose();
            process.WaitForExit(1000);
            throw new WorkerLostException(output.CauseOfExit(process.HasExited ? process.ExitCode : -1));
        }
    }
}
