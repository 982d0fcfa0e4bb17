using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>One place in a pool. It starts a worker when it needs one, and replaces one that is lost.</summary>
/// <param name="setup">What its workers are told.</param>
/// <param name="inProcess">Whether to play every job in this process.</param>
/// <param name="printed">Receives the name of the entry being played, and what its worker prints.</param>
internal sealed class WorkerSlot(WorkerSetup setup, bool inProcess, Action<string, string> printed) : IDisposable
{
    private readonly Lock gate = new();
    private IWorker? worker;
    private string playing = "";
    private volatile bool closed;

    /// <summary>The <see cref="Entry.Code"/> of the agent that its worker has run, or null if none.</summary>
    public string? AgentCode { get; private set; }

    /// <inheritdoc cref="IWorker.Execute"/>
    public void Execute(Job job, IJobListener listener)
    {
        // No process runs two agents' code, so a thread or a leak that one leaves behind cannot harm another.
        var isFactory = job.Agent?.Source == EntrySource.Factory;
        if (job.Agent?.Code != AgentCode && (AgentCode is not null || isFactory))
        {
            StopWorker();
        }

        AgentCode = job.Agent?.Code;
        playing = (job.Agent ?? job.Environment).Name;
        try
        {
            Worker(inProcess || isFactory).Execute(job, listener);
        }
        catch (WorkerLostException)
        {
            StopWorker();
            if (closed)
            {
                throw new OperationCanceledException();
            }

            throw;
        }
    }

    /// <summary>Starts a worker ahead of its first job.</summary>
    public void WarmUp() => Worker(inProcess);

    public void Dispose()
    {
        closed = true;
        StopWorker();
    }

    private IWorker Worker(bool inThisProcess)
    {
        lock (gate)
        {
            if (closed)
            {
                throw new OperationCanceledException();
            }

            worker ??=
                inThisProcess ? new InProcessWorker(setup) : new WorkerProcess(setup, text => printed(playing, text));
            return worker;
        }
    }

    private void StopWorker()
    {
        lock (gate)
        {
            worker?.Dispose();
            worker = null;
            AgentCode = null;
        }
    }
}
