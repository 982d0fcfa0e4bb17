using System.Diagnostics;
using Arena.Engine;
using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Carries out jobs in this process. It keeps the last environment and agent loaded, and no others.</summary>
internal sealed class JobExecutor(WorkerSetup setup) : IDisposable
{
    private readonly SolutionFolder solutions = new(setup.SolutionFolder);
    private HostServices? host;
    private (string Name, LoadedEnvironment Loaded)? environment;
    private (string Environment, string Name, PluginContainer Container)? agent;

    public RunPosition Position { get; } = new();

    /// <summary>
    /// Reports each run of a job, failed or not. Describing a faulty environment throws <see cref="InputException"/>.
    /// </summary>
    public void Execute(Job job, IJobListener listener)
    {
        host ??= new(setup.PluginFolders, listener);
        solutions.Saves = job.Agent is null;
        if (job.Agent is null)
        {
            listener.Described(Describe(job));
            return;
        }

        var checkpoints = Checkpoints.For(job.Episodes, job.LogEpisodes);
        foreach (var number in job.Runs)
        {
            listener.Played(PackedRun.Of(TryPlay(job, number, checkpoints)));
        }
    }

    public void Dispose()
    {
        environment?.Loaded.Dispose();
        agent?.Container.Dispose();
        host?.Dispose();
    }

    private static ConfiguredPlugin Load(Entry entry)
    {
        var configured = new ConfiguredPlugin(new(entry.Plugin!), entry.Options);
        return configured.ContentHash() == entry.Fingerprint ? configured : throw new InputException(
            $"the plugin or a file of \"{entry.Name}\" has changed since the tournament started, or a default of its "
            + "options differs from process to process. Run the command again.");
    }

    private EnvironmentFacts Describe(Job job)
    {
        try
        {
            using var run = StartRun(job, number: 0, [job.Episodes]);
            return StoredForms.Of(run.Kind, run.Describe());
        }
        catch (Exception error) when (error.GetBaseException() is not OutOfMemoryException)
        {
            throw new InputException(FailureCause.Of(error));
        }
        finally
        {
            Position.EndRun();
        }
    }

    private RunResult TryPlay(Job job, int number, int[] checkpoints)
    {
        try
        {
            using var run = StartRun(job, number, checkpoints);
            var player = CreateAgent(job, run);
            var start = Stopwatch.GetTimestamp();
            run.Play(player);
            return StoredForms.Of(run.Card, number, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        catch (DeclinedException declined) when (Position.Episode < 0)
        {
            return new(number, RunStatus.Declined) { Cause = declined.Message };
        }
        catch (Exception error) when (error.GetBaseException() is not OutOfMemoryException)
        {
            return new(number, RunStatus.Failed) { Cause = $"{Position}: {FailureCause.Of(error)}" };
        }
        finally
        {
            Position.EndRun();
        }
    }

    private ScoredRun StartRun(Job job, int number, int[] checkpoints)
    {
        Position.BeginRun();
        if (environment?.Name != job.Environment.Name)
        {
            environment?.Loaded.Dispose();
            environment = null;
            environment = (job.Environment.Name, new(Load(job.Environment), host!, Position, solutions));
        }

        return environment.Value.Loaded.StartRun(new(job.Seed, job.Environment.Name, number), checkpoints);
    }

    private IAgent CreateAgent(Job job, ScoredRun run)
    {
        var entry = job.Agent!;

        // An agent's cache belongs to one pairing, as what it keeps may depend on the problem.
        var isLoaded = agent?.Environment == job.Environment.Name && agent?.Name == entry.Name;
        if (entry.Source == EntrySource.Plugin && !isLoaded)
        {
            agent?.Container.Dispose();
            agent = null;
            agent = (job.Environment.Name, entry.Name, new(Load(entry), run.Kind.AgentContract, host!));
        }

        Position.IsSettingUp = false;
        return entry.Source switch
        {
            EntrySource.Plugin => run.CreateAgent(agent!.Value.Container),
            EntrySource.Factory => run.OwnInstance(entry.Factory!.Create(run.Problem, run.CreateAgentRandom())),
            EntrySource.OptimalAgent => run.CreateOptimalAgent(),
            _ => run.CreateAuditor(),
        };
    }
}
