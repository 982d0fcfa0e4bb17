using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Text;
using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>
/// The worker process: plays the jobs that arrive on a pipe of its own, so that plugins may print freely.
/// </summary>
internal sealed class WorkerProgram(Stream pipe, IRunPlayer player) : IJobListener, IProgress<string>, IDisposable
{
    /// <summary>Bounds the messages of a plugin that words each one differently.</summary>
    private const int MaxMessages = 100;

    private readonly BinaryWriter writer = new(new BufferedStream(pipe, 1 << 16), new UTF8Encoding(false));
    private readonly HashSet<string> sent = [];

    public static int Main(string[] arguments)
    {
        if (arguments is not [var pipeName])
        {
            Console.Error.WriteLine("This is Arena's worker process. Use the arena command instead.");
            return 2;
        }

        // Ctrl-C reaches the whole process group, but it is the host that decides what happens then.
        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        Console.SetIn(TextReader.Null);
        using var pipe = Connect(pipeName, Console.OpenStandardInput());
        Run(pipe, new PluginPlayer());
        return 0;
    }

    /// <summary>Makes this process a worker, which exits when <paramref name="lifeline"/> ends.</summary>
    public static NamedPipeClientStream Connect(string pipeName, Stream lifeline)
    {
        // Compiling each container's services costs more than it would save in a million runs.
        AppContext.SetSwitch("Microsoft.Extensions.DependencyInjection.DisableDynamicEngine", true);
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        new Thread(() => ExitWithHost(lifeline)) { IsBackground = true }.Start();
        var pipe = new NamedPipeClientStream(".", pipeName, PipeDirection.InOut);
        pipe.Connect();
        return pipe;
    }

    /// <summary>Plays jobs until the host closes the pipe, and then ends the process.</summary>
    public static void Run(Stream pipe, IRunPlayer player)
    {
        using var program = new WorkerProgram(pipe, player);
        try
        {
            program.Serve();
        }
        catch (IOException)
        {
            // The host has closed the pipe.
        }

        Exit();
    }

    public void Warn(string message) => SendOnce(Reply.Warning, message);

    public void Note(string message) => SendOnce(Reply.Note, message);

    public void Report(string value) => Send(Reply.Note, value);

    public void Described(EnvironmentFacts facts) => Send(Reply.Facts, () => writer.Write(facts));

    /// <summary>
    /// A run is sent at once, so that after a crash the first run not heard of is the one that crashed.
    /// </summary>
    public void Played(PackedRun run) => Send(Reply.Run, () => writer.Write(run));

    public void Provisional(PackedRun run) => Send(Reply.Provisional, () => writer.Write(run));

    public void Dispose() => writer.Dispose();

    /// <summary>The host never writes to standard input, so its end means that the host is done or dead.</summary>
    private static void ExitWithHost(Stream input)
    {
        input.ReadByte();
        Exit();
    }

    /// <summary>Lets plugins' exit handlers stop their own child processes, but not for long.</summary>
    private static void Exit()
    {
        new Thread(() =>
        {
            Thread.Sleep(1000);
            Process.GetCurrentProcess().Kill();
        })
        {
            IsBackground = true,
        }.Start();
        Environment.Exit(0);
    }

    private void Serve()
    {
        using var reader = new BinaryReader(new BufferedStream(pipe), Encoding.UTF8, leaveOpen: true);
        var setup = reader.ReadSetup();
        using var executor = new JobExecutor(setup, player);
        var watchdog = new Watchdog(executor.Position, setup.Limits);
        new Thread(() => Send(Reply.Abandoned, watchdog.WaitForBreach())) { IsBackground = true }.Start();
        Stream[] outputs = [Console.OpenStandardOutput(), Console.OpenStandardError()];
        string? entry = null;
        while (true)
        {
            var job = reader.ReadJob();
            if (job.EntryName != entry)
            {
                entry = job.EntryName;
                Array.ForEach(outputs, output => output.WriteByte((byte)WorkerOutput.NextEntry));
            }

            try
            {
                executor.Execute(job, this);
                Send(player.NeedsRestart ? Reply.NeedsRestart : Reply.Done, () => { });
            }
            catch (InputException refusal)
            {
                Send(Reply.Refused, refusal.Message);
            }
            catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
            {
                Send(Reply.Abandoned, watchdog.OutOfMemory);
            }
        }
    }

    private void SendOnce(Reply reply, string text)
    {
        lock (writer)
        {
            if (sent.Count < MaxMessages && sent.Add(text))
            {
                Send(reply, text);
            }
        }
    }

    private void Send(Reply reply, string text) => Send(reply, () => writer.Write(text));

    private void Send(Reply reply, Action writeBody)
    {
        lock (writer)
        {
            writer.Write((byte)reply);
            writeBody();
            writer.Flush();
        }
    }
}
