using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>Somewhere to carry out jobs, one at a time. Disposing it, from any thread, ends the job in hand.</summary>
internal interface IWorker : IDisposable
{
    /// <summary>
    /// Returns when the job is done. Describing a faulty environment throws <see cref="InputException"/>.
    /// </summary>
    /// <exception cref="WorkerLostException">The worker is gone, with the runs that it did not report.</exception>
    void Execute(Job job, IJobListener listener);
}

/// <summary>A worker crashed, exited, hung or passed a limit; the message says which.</summary>
internal sealed class WorkerLostException(string cause) : Exception(cause);

/// <summary>Why an agent's own worker ended through no fault of a run.</summary>
internal enum Retirement
{
    /// <summary>Its last run left state that only a new process is rid of.</summary>
    NeedsRestart,

    /// <summary>A script crashed, hung or passed a limit after its last step.</summary>
    LostAfterRun,

    /// <summary>Its runtime could not load .NET.</summary>
    CannotHoldEngine,
}

/// <summary>A worker is gone after so many of its job's runs, and another may play the rest.</summary>
internal sealed class WorkerRetiredException(Retirement reason, int played, string cause = "") : Exception(cause)
{
    public Retirement Reason => reason;

    public int Played => played;
}

/// <summary>Plays in the calling thread, for a debugger. Nothing is contained and no limit applies.</summary>
internal sealed class InProcessWorker(WorkerSetup setup) : IWorker
{
    private readonly JobExecutor executor = new(setup, new PluginPlayer());

    public void Execute(Job job, IJobListener listener)
    {
        try
        {
            executor.Execute(job, listener);
        }
        catch (OutOfMemoryException)
        {
            throw new WorkerLostException("ran out of memory");
        }
    }

    public void Dispose() => executor.Dispose();
}
