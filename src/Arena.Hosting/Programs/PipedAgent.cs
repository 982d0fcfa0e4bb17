using System.Text.Json;

namespace Arena.Hosting;

/// <summary>
/// Relays a run over pipes to a learner in another process, which is kept from one clean run to the next.
/// </summary>
internal abstract class PipedAgent : ITabularAgent, IPositiveAgent, IRemoteAgent, IDisposable
{
    private readonly KeptProcess kept;
    private readonly IWarnings warnings;
    private readonly Problem problem;
    private readonly StepMessages messages;
    private readonly Dictionary<string, object> run;
    private readonly OrderedDictionary<string, double> diagnostics = [];
    private ChildProcess learner;
    private double secondsAtStart;
    private int? startingEpisode;
    private bool hasAnswered;
    private bool isInEpisode;
    private bool isReusable;

    /// <summary>The answer to the last step, if a question has come between that and the next action.</summary>
    private byte[]? earlyReply;

    protected PipedAgent(Problem problem, IProgram options, RandomSource random, IRunCache cache, IWarnings warnings)
    {
        this.warnings = warnings;
        this.problem = problem;
        messages = new(options.UsesFeatures ? problem as TabularProblem : null);
        kept = cache.GetOrCreate(() => new KeptProcess(options.Start));
        run = RunMessage.Of(problem, random);
        run["options"] = options.Own;
        if (!kept.Running.Handshake.List("kinds").Contains(run["kind"]))
        {
            throw new DeclinedException($"its kinds do not include \"{run["kind"]}\"");
        }

        learner = BeginRun();
    }

    public double StartingSeconds { get; private set; }

    public double PlayingSeconds { get; private set; }

    public ActionRule ActionRule =>
        learner.Handshake.Get<bool>("ownActions") ? ActionRule.OwnActions : ActionRule.WholeSpace;

    public bool AsksForReset { get; private set; }

    public string? LastMessages => learner.LastMessages;

    public void BeginEpisode(int episode) => startingEpisode = episode;

    public int Act(int state)
    {
        var line = startingEpisode is { } episode ? Start(messages.Reset(episode).In(state)) : NextReply();
        AsksForReset = false;
        return StepMessages.TryReadAction(line, out var action) ? action
            : Read(line) is { } reply ? Reply.Index(reply)
            : 0;
    }

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        var line = startingEpisode is { } episode ? Start(messages.Reset(episode).In(state)) : NextReply();
        return Read(line) is { } reply ? Reply.Input(reply) : [];
    }

    public void Observe(int state, int action, Step<int> step) => learner.SendLine(Told(step).In(step.Observation));

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) =>
        learner.SendLine(Told(step).In(step.Observation));

    public void Publish(IDiagnostics diagnostics)
    {
        foreach (var (name, value) in this.diagnostics)
        {
            diagnostics.Record(name, value);
        }
    }

    public bool TryCopyPolicy(Span<double> weights) => AskFor("policy")?.TryCopyPolicy(weights) ?? false;

    public bool TryCopyQValues(Span<double> q) => AskFor("qValues")?.TryCopyQValues(q) ?? false;

    public bool TryCopyEstimate(Span<double> dynamics) => AskFor("estimate")?.TryCopyEstimate(dynamics) ?? false;

    public void EndRun()
    {
        PlayingSeconds = learner.ProcessorSeconds - secondsAtStart;
        learner.SendLine("{\"type\":\"end\"}"u8);
        JsonElement done;
        try
        {
            done = Answer("done");
        }
        catch (InputException) when (learner.HasFinished)
        {
            // A program may play one run, and exit.
            return;
        }

        isReusable = !done.IsTrue("needsRestart");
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

    private ChildProcess BeginRun()
    {
        var child = kept.Running;
        secondsAtStart = child.ProcessorSeconds;
        StartingSeconds += child.TakeStartingSeconds();
        child.Send(run);
        return child;
    }

    private ReadOnlySpan<byte> Start(ReadOnlySpan<byte> reset)
    {
        startingEpisode = null;
        var isFirst = !hasAnswered;
        hasAnswered = true;
        learner.RequireSilence();
        learner.SendLine(reset);
        try
        {
            return learner.ReceiveLine();
        }
        catch (InputException) when (isFirst && learner.HasFinished)
        {
            // It has exited after the run before this one.
            kept.Dispose();
            learner = BeginRun();
            return Start(reset);
        }
    }

    private ReadOnlySpan<byte> NextReply()
    {
        var reply = earlyReply;
        earlyReply = null;
        return reply ?? learner.ReceiveLine();
    }

    /// <summary>Null if it asks for a reset.</summary>
    private JsonElement? Read(ReadOnlySpan<byte> line)
    {
        var reply = ChildProcess.Parse(line);
        Reply.ReadDiagnostics(reply, diagnostics);
        AsksForReset = reply.IsTrue("reset");
        isInEpisode &= !AsksForReset;
        return AsksForReset ? null : reply;
    }

    private StepMessages Told<T>(Step<T> step)
        where T : allows ref struct
    {
        isInEpisode = !step.Terminated && !step.Truncated;
        return messages.Step(step.Cost, step.Terminated, step.Truncated);
    }

    private Statement? AskFor(string key)
    {
        if (!learner.Handshake.List("states").Contains(key))
        {
            return null;
        }

        earlyReply ??= isInEpisode ? learner.ReceiveLine().ToArray() : null;
        learner.Send(new { type = key });
        return new(Answer(key), problem);
    }

    /// <summary>The answer to a message that asks for no action.</summary>
    private JsonElement Answer(string key)
    {
        var reply = learner.Receive();
        return reply.TryGetProperty("action", out _) && !reply.TryGetProperty(key, out _)
            ? throw ChildProcess.OutOfStep()
            : reply;
    }
}
