using System.Text.Json;
using Arena.Engine;

namespace Arena.Python;

/// <summary>
/// Relays a run over pipes to a learner in another process, which is kept from one clean run to the next. A tournament
/// needs this only for a program that speaks the protocol itself, or an interpreter that cannot be a worker.
/// </summary>
[Agent("python", "A learner in a Python file. Name the file itself with --agent or use.")]
internal sealed class PythonAgent : ITabularAgent, IPositiveAgent, IRemoteAgent, IDisposable
{
    private readonly KeptInterpreter kept;
    private readonly Interpreter learner;
    private readonly IWarnings warnings;
    private readonly Problem problem;
    private readonly double secondsAtStart;

    /// <summary>The problem, if the learner is to be sent its features.</summary>
    private readonly TabularProblem? featured;
    private int episode;
    private bool starting;
    private bool isInEpisode;
    private bool isReusable;
    private JsonElement? nextReply;

    public PythonAgent(Problem problem, PythonOptions options, RandomSource random, IRunCache cache, IWarnings warnings)
    {
        this.warnings = warnings;
        this.problem = problem;
        featured = options.UsesFeatures ? problem as TabularProblem : null;
        kept = cache.GetOrCreate(() => new KeptInterpreter(options.Start));
        learner = kept.Running;
        secondsAtStart = learner.ProcessorSeconds;
        StartingSeconds = learner.TakeStartingSeconds();
        var run = RunMessage.Of(problem, random);
        if (!learner.Handshake.List("kinds").Contains(run["kind"]))
        {
            throw new DeclinedException($"its kinds do not include \"{run["kind"]}\"");
        }

        run["options"] = options.Own;
        learner.Send(run);
    }

    public double StartingSeconds { get; }

    public double PlayingSeconds => learner.ProcessorSeconds - secondsAtStart;

    public void BeginEpisode(int episode)
    {
        this.episode = episode;
        starting = true;
    }

    public int Act(int state) =>
        Ask(state) is var action && action.ValueKind == JsonValueKind.Number && action.TryGetInt32(out var index)
            ? index
            : throw new InputException($"illegal action {action}: it must be a whole number");

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) =>
        Ask(state.ToArray()) switch
        {
            { ValueKind: JsonValueKind.Array } list => list.Deserialize<double[]>(),
            { ValueKind: JsonValueKind.Number } only => [only.GetDouble()],
            var other => throw new InputException($"infeasible input {other}: it must be a list of numbers"),
        };

    public void Observe(int state, int action, Step<int> step) =>
        Tell(step.Observation, step.Cost, step.Terminated, step.Truncated);

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) =>
        Tell(step.Observation.ToArray(), step.Cost, step.Terminated, step.Truncated);

    public bool TryCopyPolicy(Span<double> weights) => AskFor("policy")?.TryCopyPolicy(weights) ?? false;

    public bool TryCopyQValues(Span<double> q) => AskFor("qValues")?.TryCopyQValues(q) ?? false;

    public bool TryCopyEstimate(Span<double> dynamics) => AskFor("estimate")?.TryCopyEstimate(dynamics) ?? false;

    public void EndRun()
    {
        learner.Send(new { type = "end" });
        var done = learner.Receive();
        isReusable = !done.TryGetProperty("needsRestart", out var flag) || flag.ValueKind != JsonValueKind.True;
        if (done.TryGetProperty("warnings", out var listed) && listed.ValueKind == JsonValueKind.Array)
        {
            listed.EnumerateArray().ToList().ForEach(warning => warnings.Warn($"{warning}"));
        }
    }

    /// <summary>A learner whose run broke off is in an unknown state, so the next run starts a new one.</summary>
    public void Dispose()
    {
        if (!isReusable)
        {
            kept.Dispose();
        }
    }

    private void Send(Dictionary<string, object> message, object state)
    {
        message["state"] = state;
        learner.Send(featured is null ? message : FeatureMessages.Add(message, featured, (int)state));
    }

    private JsonElement Ask(object state)
    {
        if (starting)
        {
            starting = false;
            Send(new() { ["type"] = "reset", ["episode"] = episode }, state);
        }

        var reply = nextReply ?? learner.Receive();
        nextReply = null;
        return reply.GetProperty("action");
    }

    private Statement? AskFor(string key)
    {
        if (!learner.Handshake.List("states").Contains(key))
        {
            return null;
        }

        // Within an episode, the learner has already answered the last step.
        nextReply ??= isInEpisode ? learner.Receive() : null;
        learner.Send(new { type = key });
        return new(learner.Receive(), problem);
    }

    private void Tell(object state, double cost, bool terminated, bool truncated)
    {
        isInEpisode = !terminated && !truncated;
        Send(new() { ["type"] = "step", ["cost"] = cost, ["terminated"] = terminated, ["truncated"] = truncated },
            state);
    }
}
