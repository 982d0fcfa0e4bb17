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
internal sealed class WorkerProgram(Stream pipe) : IJobListener, IDisposable
{
    private readonly BinaryWriter writer = new(new BufferedStream(pipe, 1 << 16), new UTF8Encoding(false));
    private readonly HashSet<string> warned = [];

    public static int Main(string[] arguments)
    {
        if (arguments is not [var pipeName])
        {
            Console.Error.WriteLine("This is Arena's worker process. Use the arena command instead.");
            return 2;
        }

        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        // Compiling each container's services costs more than it would save in a million runs.
        AppContext.SetSwitch("Microsoft.Extensions.DependencyInjection.DisableDynamicEngine", true);

        // Ctrl-C reaches the whole process group, but it is the host that decides what happens then.
        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        new Thread(ExitWithHost) { IsBackground = true }.Start();
        using var pipe = new NamedPipeClientStream(".", pipeName, PipeDirection.InOut);
        using var program = new WorkerProgram(pipe);
        try
        {
            pipe.Connect();
            program.Serve();
        }
        catch (IOException)
        {
            // The host has closed the pipe.
        }

        Exit();
        return 0;
    }

    public void Warn(string message)
    {
        lock (writer)
        {
            if (warned.Count < 100 && warned.Add(message))
            {
                Send(Reply.Warning, message);
            }
        }
    }

    public void Described(EnvironmentFacts facts) => Send(Reply.Facts, () => writer.Write(facts));

    /// <summary>
    /// A run is sent at once, so that after a crash the first run not heard of is the one that crashed.
    /// </summary>
    public void Played(PackedRun run) => Send(Reply.Run, () => writer.Write(run));

    public void Dispose() => writer.Dispose();

    /// <summary>The host never writes to standard input, so its end means that the host is done or dead.</summary>
    private static void ExitWithHost()
    {
        using var input = Console.OpenStandardInput();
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
        Console.SetIn(TextReader.Null);
        using var reader = new BinaryReader(new BufferedStream(pipe), Encoding.UTF8, leaveOpen: true);
        var setup = reader.ReadSetup();
        using var executor = new JobExecutor(setup);
        var watchdog = new Watchdog(executor.Position, setup.Limits);
        new Thread(() => Send(Reply.Abandoned, watchdog.WaitForBreach())) { IsBackground = true }.Start();
        while (true)
        {
            var job = reader.ReadJob();
            try
            {
                executor.Execute(job, this);
                Send(Reply.Done, () => { });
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
