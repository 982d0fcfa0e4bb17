using System.Text.Json;
using Arena.Engine;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Replaying;

/// <summary>
/// Plays a stored run again in a worker, with the code as it is now. The current folder must be the one in which the
/// tournament was played. It writes only to a temporary folder.
/// </summary>
internal sealed class Replay : IJobListener, IDisposable
{
    private readonly StoredRun stored;
    private readonly Messages messages;
    private readonly TournamentSpec spec;
    private readonly PluginCatalog catalog;
    private readonly Roster roster;
    private readonly DirectoryInfo temporary;
    private readonly WorkerPool pool;
    private readonly CancellationToken cancellation;
    private RunResult? result;

    /// <summary>Finds the run's agent and environment, or throws <see cref="InputException"/>.</summary>
    /// <param name="stored">The run.</param>
    /// <param name="plugins">Folders to search before those of the tournament.</param>
    /// <param name="errors">Receives warnings, and what plugins print.</param>
    /// <param name="cancellation">Stops the replay.</param>
    public Replay(StoredRun stored, IEnumerable<string> plugins, TextWriter errors, CancellationToken cancellation)
    {
        this.stored = stored;
        this.cancellation = cancellation;
        messages = new(errors);
        var command = new StoredCommand(stored.Tournament.Planned);
        spec = Overrides.Apply(command.ParseFile(), command.Settings, messages);
        var folders = PluginFolders.With([.. plugins, .. command.Settings.Plugins.Where(Path.Exists)]);
        catalog = new(folders);
        roster = new StoredEntrants(spec, catalog).Of(stored);
        temporary = Directory.CreateTempSubdirectory("arena-");
        var setup = new WorkerSetup(folders, Path.Combine(temporary.FullName, "solutions"), spec.Limits);
        pool = new(size: 1, inProcess: false, setup, (_, printed) => errors.Write(printed));
    }

    /// <summary>The policy that the agent stated at the end of the replay; null if it stated none.</summary>
    public PolicyChoice[]? LastPolicy { get; private set; }

    private Plan Plan => field ??= Plan.Of(
        spec,
        roster,
        EnvironmentDescriber.Describe(spec, roster, pool, messages, cancellation),
        stored.Tournament.Planned.Command);

    /// <summary>How the code, the options and the files differ from those of the stored run.</summary>
    public List<string> FindChanges()
    {
        var pairing = Plan.Manifest.Pairings[0].InGeneration(stored.Pairing.Generation);
        var inputs = new CurrentInputs(catalog, roster.Launchers);
        var changedInputs =
            from set in stored.Tournament.InputsOf(stored.Pairing)
            from name in Resumption.ChangedIn(set, pairing, inputs)
            select $"{name} changed";
        return [.. Changes.Between(stored.Tournament.Planned, Plan.Manifest, pairing).Union(changedInputs)];
    }

    /// <summary>Plays the whole run, and shows the chosen steps as they come.</summary>
    /// <param name="steps">The steps to show.</param>
    /// <param name="show">Receives each.</param>
    /// <param name="asksForPolicy">Whether to set <see cref="LastPolicy"/>.</param>
    public RunResult Play(StepChoice steps, Action<TracedStep> show, bool asksForPolicy = false)
    {
        var path = Path.Combine(temporary.FullName, "steps.jsonl");
        using var trace = new TraceReader(path);
        var job = Plan.Jobs.Values.Single() with { Runs = [stored.Result.Run], Trace = new(path, steps) };
        job = asksForPolicy ? job with { Questions = job.Questions | Question.Gap } : job;
        void ShowNewSteps()
        {
            foreach (var step in trace.NewSteps())
            {
                cancellation.ThrowIfCancellationRequested();
                show(step);
            }
        }

        pool.Run(most: 1, slot => Execute(slot, job), ShowNewSteps, cancellation);
        ShowNewSteps();
        if (asksForPolicy && File.Exists(job.Trace!.PolicyPath))
        {
            LastPolicy = JsonSerializer.Deserialize<PolicyChoice[]>(
                File.ReadAllBytes(job.Trace.PolicyPath), TraceWriter.Json);
        }

        return result!;
    }

    public void Played(PackedRun run) => result = run.Result;

    public void Warn(string message) => messages.Warn(message);

    public void Dispose()
    {
        pool.Dispose();
        temporary.Delete(recursive: true);
    }

    private void Execute(WorkerSlot slot, Job job)
    {
        try
        {
            slot.Execute(job, this);
        }
        catch (WorkerLostException lost)
        {
            result ??= new(stored.Result.Run, RunStatus.Crashed) { Cause = lost.Message };
        }
    }
}
