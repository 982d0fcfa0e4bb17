using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Arena.Python;

/// <summary>A child process that speaks the protocol of docs/reference/protocol.md.</summary>
internal sealed class Interpreter : IDisposable
{
    private static readonly TimeSpan ImportPatience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly Timer memoryWatch;
    private readonly BufferedStream input;
    private string? killedFor;
    private double lastSeconds;
    private bool isStarted;

    public Interpreter(string program, IEnumerable<string> arguments)
    {
        try
        {
            process = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    Environment = { ["PYTHONHASHSEED"] = "0", ["ARENA_HOST_PROCESS"] = $"{Environment.ProcessId}" },
                    StandardOutputEncoding = Encoding.UTF8,
                }
            )!;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"\"{program}\" cannot be started. Name Python with the option interpreter, "
                    + "or with ARENA_PYTHON."
            );
        }

        input = new(process.StandardInput.BaseStream);
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        memoryWatch = new(_ => WatchMemory(), null, 100, 100);
        using var impatience = new Timer(
            _ => Kill("took over two minutes to load"),
            null,
            ImportPatience,
            Timeout.InfiniteTimeSpan
        );
        try
        {
            Handshake = new(Receive());
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }
    }

    public static string DefaultProgram =>
        Environment.GetEnvironmentVariable("ARENA_PYTHON") ?? (OperatingSystem.IsWindows() ? "python" : "python3");

    /// <summary>The folder of the package arena, which an interpreter runs as a program.</summary>
    public static string Package =>
        Path.Combine(Path.GetDirectoryName(typeof(Interpreter).Assembly.Location)!, "arena");

    public Handshake Handshake { get; }

    public double ProcessorSeconds =>
        lastSeconds = process.HasExited ? lastSeconds : process.TotalProcessorTime.TotalSeconds;

    /// <summary>The processor time that it has taken so far, at the first call; 0 at any later one.</summary>
    public double TakeStartingSeconds() => Interlocked.Exchange(ref isStarted, true) ? 0 : ProcessorSeconds;

    /// <summary>Starts the package arena in one of the modes of its __main__.py.</summary>
    public static Interpreter OfPackage(string program, string mode, object settings) =>
        new(program, ["-B", Package, mode, JsonSerializer.Serialize(settings)]);

    /// <summary>Queues a message until a reply is needed, so that a step costs one round trip.</summary>
    public void Send<T>(T message)
    {
        try
        {
            input.Write(JsonSerializer.SerializeToUtf8Bytes(message));
            input.WriteByte((byte)'\n');
        }
        catch (IOException)
        {
            // The child has ended. Its last message, which the next Receive reads, says why.
        }
    }

    public JsonElement Receive()
    {
        try
        {
            input.Flush();
        }
        catch (IOException)
        {
            // As in Send.
        }

        if (process.StandardOutput.ReadLine() is not { } line)
        {
            process.WaitForExit();
            throw new InputException($"the child process {killedFor ?? $"exited with code {process.ExitCode}"}");
        }

        try
        {
            var reply = JsonSerializer.Deserialize<JsonElement>(line);
            return reply.TryGetProperty("error", out var error) ? throw new InputException(error.GetString()!) : reply;
        }
        catch (JsonException)
        {
            throw new InputException($"the child process sent {line}, which is not JSON with finite numbers");
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        memoryWatch.Dispose();
        Kill("was stopped");
    }

    private void OnExit(object? sender, EventArgs arguments) => Kill("was stopped");

    private void WatchMemory()
    {
        try
        {
            // A view of its own: refreshing the shared one would make it forget an exit that Receive is reading.
            using var view = Process.GetProcessById(process.Id);
            if (
                long.TryParse(Environment.GetEnvironmentVariable("ARENA_MEMORY_MB"), out var limit)
                && view.WorkingSet64 > limit << 20
            )
            {
                Kill($"used more than the memory limit of {limit} MB (--memory)");
            }
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            // It has exited.
        }
    }

    private void Kill(string reason)
    {
        killedFor ??= reason;
        process.Kill(entireProcessTree: true);
    }
}
