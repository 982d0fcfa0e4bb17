using System.Diagnostics;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>One place in a pool. It starts a worker when it needs one, and replaces one that is lost.</summary>
/// <param name="setup">What its workers are told.</param>
/// <param name="inProcess">Whether to play every job in this process, but for an agent's that has a launcher.</param>
/// <param name="printed">Receives the name of the entry being played, and what its worker prints.</param>
internal sealed class WorkerSlot(WorkerSetup setup, bool inProcess, Action<string, string> printed) : IDisposable
{
    private readonly Lock gate = new();
    private readonly HashSet<string?> failedToLaunch = [];
    private readonly HashSet<string?> lostAfterRuns = [];
    private IWorker? worker;
    private volatile bool closed;
    private long started;

    /// <summary>The runs that its worker has played, and the environments that it has described.</summary>
    private int uses;

    /// <summary>The <see cref="Entry.Code"/> of the agent that its worker has run, or null if none.</summary>
    public string? AgentCode { get; private set; }

    /// <summary>The time since it last started a worker.</summary>
    public TimeSpan Age => Stopwatch.GetElapsedTime(started);

    /// <inheritdoc cref="IWorker.Execute"/>
    public void Execute(Job job, IJobListener listener)
    {
        if (job.InOwnProcesses)
        {
            foreach (var run in job.Runs)
            {
                StopWorker();
                Execute(job with { Runs = [run], InOwnProcesses = false }, listener);
            }

            return;
        }

        try
        {
            ExecuteOnce(job, listener);
        }
        catch (WorkerLostException)
        {
            StopWorker();
            ThrowIfClosed();
            throw;
        }
        catch (WorkerRetiredException retired)
        {
            StopWorker();
            ThrowIfClosed();
            Note(retired, job.Agent!, listener);
            foreach (var run in job.Runs.Skip(retired.Played))
            {
                Execute(job with { Runs = [run] }, listener);
            }
        }
    }

    /// <summary>Starts a worker ahead of its first job.</summary>
    public void WarmUp() => Worker(inProcess, launcher: null);

    public void Dispose()
    {
        closed = true;
        StopWorker();
    }

    private void ExecuteOnce(Job job, IJobListener listener)
    {
        var code = job.Agent?.Code;
        var isFactory = job.Agent?.Source == EntrySource.Factory;
        var launcher = failedToLaunch.Contains(code) || !WorkerCommand.HasRuntime ? null : job.Agent?.Launcher;

        // No process runs two agents' code, so a thread or a leak that one leaves behind cannot harm another.
        if (code != AgentCode && (AgentCode is not null || isFactory || launcher is not null))
        {
            StopWorker();
        }

        AgentCode = code;
        Worker(launcher is null && (inProcess || isFactory), launcher)
            .Execute(job with { StopsAtLastStep = lostAfterRuns.Contains(code) }, new UseCounter(this, job, listener));
    }

    private void Note(WorkerRetiredException retired, Entry agent, IWarnings warnings)
    {
        if (retired.Reason == Retirement.LostAfterRun)
        {
            lostAfterRuns.Add(agent.Code);
            warnings.Warn(
                $"{agent.Name} failed after its last episode, which does not void the run: {retired.Message}");
        }
        else if (retired.Reason == Retirement.CannotHoldEngine)
        {
            failedToLaunch.Add(agent.Code);
            warnings.Warn(agent.Launcher!.FallbackWarning(agent.Name));
        }
    }

    private IWorker Worker(bool inThisProcess, IWorkerLauncher? launcher)
    {
        lock (gate)
        {
            ThrowIfClosed();
            started = worker is null ? Stopwatch.GetTimestamp() : started;
            worker ??= inThisProcess
                ? new InProcessWorker(setup)
                : new WorkerProcess(setup, launcher, printed);
            return worker;
        }
    }

    private void ThrowIfClosed()
    {
        if (closed)
        {
            throw new OperationCanceledException();
        }
    }

    private void StopWorker()
    {
        lock (gate)
        {
            worker?.Dispose();
            worker = null;
            AgentCode = null;
            uses = 0;
        }
    }

    /// <summary>Passes all on, and tells each run that will be checked how often its worker had been used.</summary>
    private sealed class UseCounter(WorkerSlot slot, Job job, IJobListener listener) : IJobListener
    {
        public void Described(EnvironmentFacts facts)
        {
            slot.uses++;
            listener.Described(facts);
        }

        public void Played(PackedRun run)
        {
            var earlier = slot.uses++;
            listener.Played(
                job.CheckedEntry is null ? run : run with { Result = run.Result with { EarlierRuns = earlier } });
        }

        public void Warn(string message) => listener.Warn(message);

        public void Note(string message) => listener.Note(message);
    }
}
