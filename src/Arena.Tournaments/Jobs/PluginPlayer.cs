using Arena.Engine;
using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Plays agents that are .NET objects. It keeps the last plugin loaded, and no other.</summary>
internal sealed class PluginPlayer : IRunPlayer
{
    private (string Environment, string Name, ConfiguredPlugin Configured, PluginContainer Container)? loaded;

    public bool NeedsRestart => false;

    public PackedRun Play(Job job, ScoredRun run, int number, IJobListener listener)
    {
        var entry = job.Agent!;
        var clock = new RunClock(run.Context.Position);
        var container = entry.Source == EntrySource.Plugin ? ContainerFor(job, run) : null;
        run.Context.Position.IsSettingUp = false;
        clock.Start();
        var agent = entry.Source switch
        {
            EntrySource.Plugin => run.CreateAgent(container!),
            EntrySource.Factory => run.OwnInstance(entry.Factory!.Create(run.Problem, run.CreateAgentRandom())),
            EntrySource.OptimalAgent => run.CreateOptimalAgent(),
            _ => run.CreateAuditor(),
        };
        run.Play(agent);
        var remote = agent as IRemoteAgent;
        var times = clock.Read().Adding(remote?.PlayingSeconds ?? 0, remote?.StartingSeconds ?? 0);
        var result = StoredForms.Of(run, number, times);
        var inputs = container is null ? InputSet.Empty : InputSet.Of(container.Inputs);
        return PackedRun.Of(result) with { Inputs = inputs };
    }

    public void Dispose() => loaded?.Container.Dispose();

    /// <summary>
    /// What an agent's cache keeps may depend on the problem, so it serves one pairing or varied run.
    /// </summary>
    private PluginContainer ContainerFor(Job job, ScoredRun run)
    {
        var entry = job.Agent!;
        var isLoaded = loaded?.Environment == job.Environment.Name && loaded?.Name == entry.Name;
        if (!isLoaded || job.Variation != Variation.None)
        {
            var known = isLoaded ? loaded!.Value.Configured : null;
            loaded?.Container.Dispose();
            loaded = null;
            var configured = known ?? entry.Load();
            var container = new PluginContainer(configured, run.Kind.AgentContract, run.Context.Host);
            loaded = (job.Environment.Name, entry.Name, configured, container);
        }

        return loaded!.Value.Container;
    }
}
