using System.Text.Json;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>
/// One environment's way to the Python process that takes its steps. Copies of a run share the process, so each
/// message names its copy. python/arena/_serving/hosted.py is the other side.
/// </summary>
internal sealed class EnvironmentChannel : IDisposable
{
    private readonly SharedProcess process;
    private readonly int seed;
    private bool isOpen;
    private bool awaitsReply;

    public EnvironmentChannel(Func<ChildProcess> start, IRunCache cache, RandomSource random)
    {
        process = cache.GetOrCreate(() => new SharedProcess(new(start)));
        Copy = process.CopiesMade++;
        seed = random.Next();

        // The process is started now, while the host allows a run the time to set up.
        _ = process.Kept.Running;
    }

    public long Copy { get; }

    public JsonElement Ask<T>(T message)
    {
        if (!isOpen)
        {
            isOpen = true;
            process.OpenCopies++;
            if (process.OpenCopies == 1)
            {
                process.Kept.Running.Send(new { type = "run", seed });
            }
        }

        awaitsReply = true;
        process.Kept.Running.Send(message);
        var reply = process.Kept.Running.Receive();
        awaitsReply = false;
        return reply;
    }

    /// <summary>A process that failed to answer is in an unknown state, so the next run starts a new one.</summary>
    public void Dispose()
    {
        process.OpenCopies -= isOpen ? 1 : 0;
        isOpen = false;
        if (awaitsReply)
        {
            process.Dispose();
        }
    }

    private sealed class SharedProcess(KeptProcess kept) : IDisposable
    {
        public KeptProcess Kept => kept;

        public long CopiesMade { get; set; }

        /// <summary>The copies that have been reset and not disposed. With none, the next starts a new run.</summary>
        public int OpenCopies { get; set; }

        public void Dispose() => kept.Dispose();
    }
}
