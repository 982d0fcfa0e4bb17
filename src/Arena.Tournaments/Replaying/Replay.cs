using System.Text.Json;
using Arena.Engine;
using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Replaying;

/// <summary>Plays a stored run again in a worker, and shows its steps.</summary>
/// <param name="stored">The run.</param>
/// <param name="plugins">Folders to search before those of the tournament.</param>
/// <param name="errors">Receives warnings, and what plugins print.</param>
/// <param name="cancellation">Stops the replay.</param>
internal sealed class Replay(StoredRun stored, string[] plugins, TextWriter errors, CancellationToken cancellation)
    : IJobListener, IDisposable
{
    private readonly StoredPlan plan = new(
        stored.Tournament,
        [stored.Pairing],
        new() { Plugins = plugins, Workers = 1, Messages = errors, Cancellation = cancellation },
        errors);

    private RunResult? result;

    /// <summary>The policy that the agent stated at the end of the replay; null if it stated none.</summary>
    public PolicyChoice[]? LastPolicy { get; private set; }

    /// <inheritdoc cref="StoredPlan.ChangesOf"/>
    public List<string> FindChanges() => [.. plan.ChangesOf(stored.Pairing)];

    /// <summary>Plays the whole run, and shows the chosen steps as they come.</summary>
    /// <param name="steps">The steps to show.</param>
    /// <param name="show">Receives each.</param>
    /// <param name="asksForPolicy">Whether to set <see cref="LastPolicy"/>.</param>
    public RunResult Play(StepChoice steps, Action<TracedStep> show, bool asksForPolicy = false)
    {
        var path = Path.Combine(plan.Folder, "steps.jsonl");
        using var trace = new TraceReader(path);
        var job = plan.JobOf(stored.Pairing) with { Runs = [stored.Result.Run], Trace = new(path, steps) };
        job = asksForPolicy ? job with { Questions = job.Questions | Question.Gap } : job;
        void ShowNewSteps()
        {
            foreach (var step in trace.NewSteps())
            {
                cancellation.ThrowIfCancellationRequested();
                show(step);
            }
        }

        plan.Pool.Run(most: 1, slot => Execute(slot, job), ShowNewSteps, cancellation);
        ShowNewSteps();
        if (asksForPolicy && File.Exists(job.Trace!.PolicyPath))
        {
            LastPolicy = JsonSerializer.Deserialize<PolicyChoice[]>(
                File.ReadAllBytes(job.Trace.PolicyPath), TraceWriter.Json);
        }

        return result!;
    }

    public void Played(PackedRun run) => result = run.Result;

    public void Warn(string message) => plan.Messages.Warn(message);

    public void Dispose() => plan.Dispose();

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
