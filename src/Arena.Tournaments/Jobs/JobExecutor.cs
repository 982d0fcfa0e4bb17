using Arena.Engine;
using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Carries out jobs in this process. It keeps the last environment loaded, and no other.</summary>
/// <param name="setup">What all jobs share.</param>
/// <param name="player">Plays the agent's part, and is disposed with this.</param>
internal sealed class JobExecutor(WorkerSetup setup, IRunPlayer player) : IDisposable
{
    /// <summary>A trial of a fixed policy has the streams of this number, which no scored run has.</summary>
    private const int TrialRun = -1;

    /// <summary>Enough to see a truncation that comes once in some hundreds of episodes.</summary>
    private const int TrialEpisodes = 1000;

    /// <summary>Bounds the trial to some hundredths of a second, in steps of a small model.</summary>
    private const long TrialWork = 300_000;

    /// <summary>They take a few milliseconds, and give the mean of episodes of 100 steps to about 3%.</summary>
    private const long RandomTrialWork = 100_000;

    /// <summary>Enough instances for the median of a measure to be typical of its family.</summary>
    private const int SampledInstances = 9;

    private readonly SolutionFolder solutions = new(setup.SolutionFolder);
    private HostServices? host;
    private (string Name, LoadedEnvironment Loaded)? environment;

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
        foreach (var number in job.Runs.TakeWhile(_ => !player.NeedsRestart))
        {
            listener.Played(TryPlay(job, number, checkpoints, listener));
        }
    }

    public void Dispose()
    {
        environment?.Loaded.Dispose();
        player.Dispose();
        host?.Dispose();
    }

    private EnvironmentFacts Describe(Job job)
    {
        try
        {
            return job.Variation.HasFlag(Variation.Instance)
                ? StoredForms.Typical([.. Enumerable.Range(0, SampledInstances).Select(k => Describe(job, k, k))])
                : Describe(job, number: 0, TrialRun);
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

    private EnvironmentFacts Describe(Job job, int number, int trialNumber)
    {
        using var run = StartRun(job, number, [job.Episodes]);
        var description = run.Describe();
        if (description.Oracles.Count == 0)
        {
            return StoredForms.Of(run.Kind, description, trial: null, randomRegret: null);
        }

        return StoredForms.Of(
            run.Kind,
            description,
            Try(job, trialNumber, trial => trial.TryOptimalPolicy(TrialWork / trial.StepWork)),
            Try(job, trialNumber, trial => trial.TryRandomPlay(RandomTrialWork / trial.StepWork)));
    }

    private T? Try<T>(Job job, int number, Func<ScoredRun, T?> trial)
    {
        try
        {
            using var run = StartRun(job, number, [TrialEpisodes]);
            return trial(run);
        }
        catch (Exception error) when (error.GetBaseException() is not OutOfMemoryException)
        {
            // An environment that fails while it is played fails its runs, and they say why.
            return default;
        }
    }

    private PackedRun TryPlay(Job job, int number, int[] checkpoints, IJobListener listener)
    {
        try
        {
            using var trace = job.Trace is null ? null : new TraceWriter(job.Trace);
            using var run = StartRun(job, number, checkpoints, trace);
            if (job.Questions != Question.None)
            {
                run.Card.Statements = new(run, job.Questions, Checkpoints.ForStatements(job.Episodes));
            }

            if (job.Agent!.View is { } view)
            {
                run.ShowThrough(view);
            }

            var played = player.Play(job, run, number, listener);
            trace?.AddLastPolicy(run);
            return played;
        }
        catch (DeclinedException declined) when (Position.Episode < 0)
        {
            return PackedRun.Of(new(number, RunStatus.Declined) { Cause = declined.Message });
        }
        catch (Exception error) when (error.GetBaseException() is not OutOfMemoryException)
        {
            return PackedRun.Of(new(number, RunStatus.Failed) { Cause = $"{Position}: {FailureCause.Of(error)}" });
        }
        finally
        {
            Position.EndRun();
        }
    }

    private ScoredRun StartRun(Job job, int number, int[] checkpoints, IStepTrace? trace = null)
    {
        Position.BeginRun();
        if (environment?.Name != job.Environment.Name)
        {
            environment?.Loaded.Dispose();
            environment = null;
            var loaded = new LoadedEnvironment(job.Environment.Load(), host!, Position, solutions)
            {
                Episodes = job.Episodes,
                IsContinuing = job.IsContinuing,
                Variation = job.Variation,
                Coupling = job.Coupling,
            };
            environment = (job.Environment.Name, loaded);
        }

        return environment.Value.Loaded.StartRun(new(job.Seed, job.Environment.Name, number), checkpoints, trace);
    }
}
