using System.Diagnostics;
using System.IO.Pipes;
using System.Text;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>The host's end of a worker process.</summary>
internal sealed class WorkerProcess : IWorker
{
    /// <summary>A batch lasts about a tenth of a second, so one of more runs than this holds short ones.</summary>
    private const int ManyRuns = 20;

    /// <summary>What the host reads at once: the short runs that gather during one of its pauses.</summary>
    private const int ReplyBytes = 1 << 17;

    private readonly WorkerSetup setup;
    private readonly NamedPipeServerStream pipe;
    private readonly Process process;
    private readonly WorkerOutput output;
    private readonly BinaryWriter writer;
    private readonly BatchingStream replies;
    private readonly BinaryReader reader;
    private readonly bool isLaunched;
    private PackedRun? provisional;
    private int played;
    private bool connected;
    private int disposed;

    /// <summary>Starts the process without waiting for it. What it prints goes to <paramref name="printed"/>.</summary>
    public WorkerProcess(WorkerSetup setup, IWorkerLauncher? launcher, Action<string, string> printed)
    {
        this.setup = setup;
        isLaunched = launcher is not null;
        var name = NewPipeName();
        pipe = OpenPipe(name);
        writer = new(new BufferedStream(pipe), new UTF8Encoding(false));
        replies = new(pipe);
        reader = new(new BufferedStream(replies, ReplyBytes));
        process = Process.Start(WorkerCommand.For(name, setup, launcher))!;
        output = new(process, printed);
    }

    public void Execute(Job job, IJobListener listener)
    {
        output.BeginJob(job.EntryName);
        played = 0;
        try
        {
            Talk(() =>
            {
                Connect();
                writer.Write(job);
                writer.Flush();
                return 0;
            });
            Receive(job, listener);
        }
        catch (WorkerLostException lost) when (provisional is not null)
        {
            listener.Played(provisional);
            throw new WorkerRetiredException(Retirement.LostAfterRun, played + 1, lost.Message.Split('\n')[0]);
        }
        catch (WorkerLostException) when (isLaunched && !connected)
        {
            throw new WorkerRetiredException(Retirement.CannotHoldEngine, played: 0);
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

                // Until it has gone, Windows lets nobody delete the files that it holds open.
                process.WaitForExit(1000);
            }

            output.Drain();
            replies.Dispose();
            pipe.Dispose();
        }
    }

    /// <summary>Outside Windows the pipe is a socket file, whose whole path must fit in about 100 bytes.</summary>
    private static string NewPipeName()
    {
        var name = $"arena-{Guid.NewGuid():N}";
        return OperatingSystem.IsWindows()
            ? name
            : Path.Combine(Path.GetTempPath() is { Length: < 50 } temp && Directory.Exists(temp) ? temp : "/tmp", name);
    }

    /// <summary>A pipe of Windows has no buffer unless it asks, and each reply would wait until it was read.</summary>
    private static NamedPipeServerStream OpenPipe(string name)
    {
        var options = OperatingSystem.IsWindows() ? PipeOptions.Asynchronous : PipeOptions.None;
        var buffer = OperatingSystem.IsWindows() ? ReplyBytes : 0;
        return new(
            name,
            PipeDirection.InOut,
            maxNumberOfServerInstances: 1,
            PipeTransmissionMode.Byte,
            options | PipeOptions.CurrentUserOnly,
            inBufferSize: buffer,
            outBufferSize: buffer);
    }

    private void Receive(Job job, IJobListener listener)
    {
        while (true)
        {
            replies.ExpectsMore = job.Runs.Count - played > ManyRuns;
            switch ((Reply)Talk(reader.ReadByte))
            {
                case Reply.Run:
                    listener.Played(Talk(reader.ReadRun));
                    played++;
                    provisional = null;
                    break;
                case Reply.Provisional:
                    provisional = Talk(reader.ReadRun);
                    break;
                case Reply.Facts:
                    listener.Described(Talk(reader.ReadFacts));
                    break;
                case Reply.Warning:
                    listener.Warn(Talk(reader.ReadString));
                    break;
                case Reply.Note:
                    listener.Note(Talk(reader.ReadString));
                    break;
                case Reply.Refused:
                    throw new InputException(Talk(reader.ReadString));
                case Reply.Abandoned:
                    throw new WorkerLostException(Talk(reader.ReadString));
                case Reply.NeedsRestart:
                    throw new WorkerRetiredException(Retirement.NeedsRestart, played);
                default:
                    return;
            }
        }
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
