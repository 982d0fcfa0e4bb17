using System.Text.Json;
using System.Text.Json.Serialization;
using Arena.Engine;

namespace Arena.Tournaments.Jobs;

/// <summary>Which steps of a run to show: at most so many, from these episodes and those between them.</summary>
internal sealed record StepChoice(int FirstEpisode, int LastEpisode, bool OnlyWithRegret, long Most);

/// <summary>Asks a worker to write the chosen steps to a file.</summary>
internal sealed record TraceRequest(string Path, StepChoice Steps)
{
    /// <summary>The file for the choices of the last policy that the agent states, as a JSON list.</summary>
    public string PolicyPath => $"{Path}.policy";
}

/// <summary>
/// Writes a line of JSON for each chosen step. A file, unlike the worker's pipe, never makes the run wait for a slow
/// reader such as a pager, which would count against the run's limits of time.
/// </summary>
internal sealed class TraceWriter(TraceRequest request) : IStepTrace, IDisposable
{
    /// <summary>Unbuffered, so that a crash loses no step.</summary>
    private readonly FileStream file =
        new(request.Path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    private long written;

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public bool Wants(int episode, double? regret) =>
        written < request.Steps.Most
        && episode >= request.Steps.FirstEpisode
        && episode <= request.Steps.LastEpisode
        && (regret > 0 || !request.Steps.OnlyWithRegret);

    public void Add(TracedStep step)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(step, Json), (byte)'\n'];
        file.Write(line);
        written++;
    }

    public void AddLastPolicy(ScoredRun run)
    {
        if (run.Card.Statements?.LastPolicy is { } policy)
        {
            using var pause = run.Context.Position.SetUp();
            using var choices = File.Create(request.PolicyPath);
            JsonSerializer.Serialize(choices, run.ChoicesOf(policy), Json);
        }
    }

    public void Dispose() => file.Dispose();
}
