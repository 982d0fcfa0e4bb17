using Arena.Engine;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Workers;

namespace Arena.Cli.Checking;

/// <summary>Plays a plugin in fresh workers, twice in one order and once in reverse, and compares whole runs.</summary>
/// <param name="pluginFolders">The user's folders of plugins.</param>
/// <param name="inProcess">Whether to play in this process, for plugins that are trusted not to crash or hang.</param>
internal sealed class Checker(IEnumerable<string> pluginFolders, bool inProcess = false) : IDisposable
{
    private const int AuditEpisodes = 5000;

    private readonly PluginCatalog catalog = PluginCatalog.Discover(pluginFolders);
    private readonly Messages messages = new(Console.Error);
    private readonly string folder = Directory.CreateTempSubdirectory("arena-check-").FullName;

    /// <summary>The view through which an agent plays, or null.</summary>
    public string? View { get; init; }

    /// <summary>Each check's name, with its fault or null.</summary>
    public IEnumerable<(string Name, string? Fault)> Check(string target)
    {
        var roles = RolesOf(target);
        var spec = TournamentFile.Parse(OddShapes.WriteTo(folder), "arena check", folder);
        var isEnvironment = roles.Contains(PluginRole.Environment);
        return (isEnvironment ? CheckEnvironments(spec, target) : []).Concat(
            !isEnvironment || roles.Contains(PluginRole.Agent) ? CheckAgents(spec, target) : []
        );
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private List<PluginRole> RolesOf(string target)
    {
        if (File.Exists(target) && Path.GetExtension(target).Equals(".dll", StringComparison.OrdinalIgnoreCase))
        {
            return [.. PluginFile.Inspect(target).Plugins.Select(plugin => plugin.Role)];
        }

        var isEnvironment = catalog.Find(PluginRole.Environment, target) is not null
            || SourceFiles.DefinesEnvironment(target, catalog);
        return [isEnvironment ? PluginRole.Environment : PluginRole.Agent];
    }

    private IEnumerable<(string, string?)> CheckAgents(TournamentSpec spec, string target)
    {
        var entered = Overrides.Apply(spec, new() { Agents = [target], View = View }, messages);
        var roster =
            Roster.Of(entered with { Agents = [entered.Agents[^1] with { Place = "arena check" }] }, catalog, messages);
        return roster.Agents.SelectMany(agent =>
            Compare(
                agent.Name,
                "legal actions",
                [
                    .. from environment in roster.Environments
                    where agent.Plays(ProblemKind.Of(environment.Plugin!))
                    select Plan.JobFor(spec, environment) with
                    {
                        Agent = agent.Entry,
                    },
                ]
            )
        );
    }

    private IEnumerable<(string, string?)> CheckEnvironments(TournamentSpec spec, string target)
    {
        var entry = new EnvironmentSpec(target, "arena check")
        {
            Runs = 2,
            Episodes = AuditEpisodes,
            IsAdded = true,
        };
        var roster = Roster.Of(
            spec with
            {
                Environments = [entry],
                Agents = [new(OptimalAgent.Name, "")],
            },
            catalog,
            messages
        );
        return roster.Environments.SelectMany(environment =>
            Compare(
                environment.Name,
                "legal steps that match any stated model",
                [Plan.JobFor(spec, environment) with { Agent = new("auditor", EntrySource.Auditor) }]
            )
        );
    }

    private IEnumerable<(string, string?)> Compare(string plugin, string demand, Job[] jobs)
    {
        var first = Play(jobs.SelectMany(job => new[] { job with { Runs = [0] }, job with { Runs = [1] } }));
        foreach (var place in first.GroupBy(run => run.Key.Environment, run => run.Value.Result))
        {
            var declined = place.First().Status == RunStatus.Declined;
            yield return (
                $"{plugin}: {(declined ? $"declines ({place.First().Cause})" : demand)}, on {place.Key}",
                declined ? null : place.FirstOrDefault(run => run.Status != RunStatus.Finished)?.Cause
            );
        }

        if (first.Values.Any(run => run.Result.Status == RunStatus.Failed))
        {
            messages.Note($"Until {plugin} finishes its runs, it is not checked for giving the same result twice.");
            yield break;
        }

        string? Difference(IEnumerable<Job> order, string cause) =>
            Play(order)
                .Where(run => !run.Value.Detail.SequenceEqual(first[run.Key].Detail))
                .Select(run => $"run {run.Key.Run} on {run.Key.Environment} came out differently. {cause}")
                .FirstOrDefault();
        var unrepeatable = Difference(
            jobs.Select(job => job with { Runs = [0, 1] }),
            "Draw only from the random source that the host gives."
        );
        yield return ($"{plugin}: the same result for the same seed", unrepeatable);
        if (unrepeatable is null)
        {
            yield return (
                $"{plugin}: no state leaks between runs",
                Difference(
                    jobs.Reverse().Select(job => job with { Runs = [1, 0] }),
                    "It depends on the runs before it: look for static or global state."
                )
            );
        }
    }

    private Dictionary<(string Environment, int Run), PackedRun> Play(IEnumerable<Job> jobs)
    {
        using var slot = new WorkerSlot(new(catalog.Folders, folder, Limits.Default), inProcess, (_, _) => { });
        var runs = new Dictionary<(string, int), PackedRun>();
        foreach (var job in jobs)
        {
            var listener = new Listener(run => runs[(job.Environment.Name, run.Result.Run)] = run, messages);
            try
            {
                slot.Execute(job, listener);
            }
            catch (WorkerLostException lost)
            {
                // Each further hang would cost a whole timeout, and say nothing new.
                listener.Played(PackedRun.Of(new(job.Runs[0], RunStatus.Failed) { Cause = lost.Message }));
                break;
            }
        }

        return runs;
    }

    private sealed class Listener(Action<PackedRun> played, IWarnings warnings) : IJobListener
    {
        public void Played(PackedRun run) => played(run);

        public void Warn(string message) => warnings.Warn(message);
    }
}
