using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Arena.Hosting;

/// <summary>A process that speaks the protocol of docs/reference/protocol.md.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan ImportPatience = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan UsualStart = TimeSpan.FromSeconds(8);

    private static volatile ChildProcess? awaited;

    private readonly Process process;
    private readonly Timer memoryWatch;
    private readonly LinePipes pipes;
    private readonly bool isUsersProgram;
    private string? killedFor;
    private double lastSeconds;
    private bool isStarted;

    /// <param name="start">The program, its arguments and its folder.</param>
    /// <param name="isUsersProgram">Whether its own author wrote its messages, and so can use them in an error.</param>
    /// <param name="remedy">What to do if it cannot be started.</param>
    public ChildProcess(ProcessStartInfo start, bool isUsersProgram, string remedy)
    {
        this.isUsersProgram = isUsersProgram;
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.Environment[SourceFiles.HashSeedVariable] = "0";
        start.Environment["ARENA_HOST_PROCESS"] = $"{Environment.ProcessId}";
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new InputException($"\"{start.FileName}\" cannot be started. {remedy}");
        }

        pipes = new(process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        memoryWatch = new(_ => WatchMemory(), null, 100, 100);
        var silence = isUsersProgram ? "said nothing for two minutes. It must speak first, and flush each line"
            : "took over two minutes to load";
        using var impatience = new Timer(_ => Kill(silence), null, ImportPatience, Timeout.InfiniteTimeSpan);
        var hint = $"Waiting for {Path.GetFileName(start.FileName)}, which must speak first, and flush each line.\n";
        using var reminder = new Timer(
            _ => Console.Error.Write(isUsersProgram ? hint : ""), null, UsualStart, Timeout.InfiniteTimeSpan);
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

    /// <summary>For the error of a run that hangs: the last messages of a program whose answer is awaited.</summary>
    public static string Awaited => awaited?.LastMessages is { } messages
        ? $". The program owes an answer, and must flush each line{messages}"
        : "";

    public Handshake Handshake { get; }

    /// <inheritdoc cref="IRemoteAgent.LastMessages"/>
    public string? LastMessages => isUsersProgram ? pipes.Transcript.ToString() : null;

    /// <summary>Whether it has been found to have ended by itself, with the exit code 0.</summary>
    public bool HasFinished { get; private set; }

    public double ProcessorSeconds
    {
        get
        {
            try
            {
                return lastSeconds = process.HasExited ? lastSeconds : process.TotalProcessorTime.TotalSeconds;
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                // It has just exited.
                return lastSeconds;
            }
        }
    }

    /// <summary>Reads a line as a JSON object. One with the key error throws that.</summary>
    public static JsonElement Parse(ReadOnlySpan<byte> line)
    {
        JsonElement reply = default;
        try
        {
            reply = Utf8.IsValid(line) ? JsonElement.Parse(line) : default;
        }
        catch (JsonException)
        {
            // It is refused below.
        }

        if (reply.ValueKind != JsonValueKind.Object)
        {
            var shown = Encoding.UTF8.GetString(line[..Math.Min(line.Length, 200)]);
            throw new InputException($"the child process sent {shown}, which is not a JSON object with finite "
                + "numbers, on one line. Any other output belongs on standard error");
        }

        return reply.TryGetProperty("error", out var error) ? throw new InputException($"{error}") : reply;
    }

    /// <summary>The processor time that it has taken so far, at the first call; 0 at any later one.</summary>
    public double TakeStartingSeconds() => Interlocked.Exchange(ref isStarted, true) ? 0 : ProcessorSeconds;

    /// <summary>Queues a message until a reply is needed.</summary>
    public void Send<T>(T message) => pipes.Write(JsonSerializer.SerializeToUtf8Bytes(message));

    /// <inheritdoc cref="Send"/>
    public void SendLine(ReadOnlySpan<byte> message) => pipes.Write(message);

    public JsonElement Receive() => Parse(ReceiveLine());

    /// <summary>The reply lasts until the next call.</summary>
    public ReadOnlySpan<byte> ReceiveLine()
    {
        awaited = this;
        var line = pipes.Read();
        awaited = null;
        if (line.IsEmpty)
        {
            process.WaitForExit();
            HasFinished = killedFor is null && process.ExitCode == 0;
            var crash =
                process.ExitCode is 134 or 136 or 139 && !OperatingSystem.IsWindows() ? ", as after a crash" : "";
            throw new InputException($"the child process {killedFor ?? $"exited with code {process.ExitCode}{crash}"}"
                + (isUsersProgram ? ". What it wrote to standard error is in the tournament's log" : ""));
        }

        return line;
    }

    /// <summary>Throws if it has answered more often than it was asked.</summary>
    public void RequireSilence()
    {
        if (pipes.HasUnreadLine)
        {
            Receive();
            throw OutOfStep();
        }
    }

    public static InputException OutOfStep() => new(
        "the program has answered more often than it was asked. It must not answer run, or a step that ends an "
            + "episode");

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
