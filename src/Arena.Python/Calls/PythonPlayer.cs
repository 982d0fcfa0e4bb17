using System.Text.Json;
using Arena.Engine;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Workers;
using Microsoft.Win32.SafeHandles;

namespace Arena.Python;

/// <summary>
/// Hands runs to the Python learner whose process this is. The worker's thread offers a run and sleeps; Python's thread
/// takes it, steps it through <see cref="EntryPoints"/>, and gives it back. python/arena/_serving/worker.py is the
/// other side.
/// </summary>
internal sealed class PythonPlayer : IRunPlayer
{
    private readonly SemaphoreSlim offered = new(0);
    private readonly SemaphoreSlim returned = new(0);
    private InputSet inputs = InputSet.Empty;
    private Turn turn = null!;

    public static PythonPlayer Instance { get; } = new();

    public bool NeedsRestart { get; private set; }

    public PackedRun Play(Job job, ScoredRun run, int number, IJobListener listener)
    {
        var message = Drivers.MessageOf(run);
        message["name"] = job.Agent!.Name;
        message["stopsAtLastStep"] = job.StopsAtLastStep;
        message["measures"] = QuestionNames.Of(job.Questions);
        message["measuredAfter"] = run.Card.Statements?.Episodes ?? [];
        turn = new(run, number, listener, message);
        offered.Release();
        returned.Wait();
        var faults = turn.Drivers.ConvertAll(driver => Drivers.Remove(driver).Fault?.GetBaseException());
        var failure = faults.Find(fault => fault is OutOfMemoryException) ?? turn.Failure;
        if (failure is not null)
        {
            throw failure;
        }

        if (number == 0)
        {
            TellOfEnvironments(job.Agent.Name, job.Environment.Name);
        }

        return Result();
    }

    /// <summary>Answers a request of Python's thread.</summary>
    public object? Answer(string verb, JsonElement request)
    {
        if (request.TryGetProperty("inputs", out var loaded))
        {
            inputs = InputSet.Of(loaded.EnumerateObject().ToDictionary(file => file.Name, file => $"{file.Value}"));
        }

        if (request.TryGetProperty("otherSeconds", out var other))
        {
            turn.OtherSeconds = (other[0].GetDouble(), other[1].GetDouble());
        }

        switch (verb)
        {
            case "connect":
                return Connect(request);
            case "take":
                offered.Wait();
                return turn.Message;
            case "showFeatures":
                turn.Run.ShowFeatures();
                return Drivers.MessageOf(turn.Run);
            case "begin":
                turn.Copies = new(turn.Run, new(request.Number("first"), request.Number("last")));
                return null;
            case "environment":
                // A learner asks for its first environment when it has imported its libraries.
                turn.Run.Context.Position.IsSettingUp = false;
                turn.Clock.Start();
                turn.Drivers.Add(Drivers.Add(Driver.For(turn.Copies!, request.Text("origin"))));
                return new { driver = turn.Drivers[^1] };
            case "tryFinish":
                return new { isOver = turn.Copies!.TryFinish() };
            case "episodesBegun":
                return new { count = turn.Run.Episode + turn.Run.Card.OpenEpisodes };
            case "warn":
                turn.Listener.Warn(request.Text("text"));
                return null;
            case "note":
                turn.Listener.Note(request.Text("text"));
                return null;
            case "provisional":
                turn.Listener.Provisional(Result());
                return null;
            case "finish":
                NeedsRestart = request.GetProperty("needsRestart").GetBoolean();
                turn.Failure = FailureIn(request);
                returned.Release();
                return null;
            default:
                throw new InvalidOperationException($"a worker has no verb \"{verb}\"");
        }
    }

    public void Dispose()
    {
        offered.Dispose();
        returned.Dispose();
    }

    /// <summary>Answers with the pipe's handle, which a child that the learner forks must not keep open.</summary>
    private object Connect(JsonElement request)
    {
        var handle = new SafeFileHandle((nint)request.GetProperty("lifeline").GetInt64(), ownsHandle: false);
        var pipe = WorkerProgram.Connect(request.Text("pipe"), new FileStream(handle, FileAccess.Read, bufferSize: 0));
        new Thread(() => WorkerProgram.Run(pipe, this)) { IsBackground = true }.Start();
        return new { pipe = (long)pipe.SafePipeHandle.DangerousGetHandle() };
    }

    private Exception? FailureIn(JsonElement request)
    {
        if (request.TryGetProperty("declined", out var reason))
        {
            return new DeclinedException($"{reason}");
        }

        if (request.TryGetProperty("failure", out var cause))
        {
            return new InputException($"{cause}");
        }

        return turn.Run.IsOver ? null : new InputException("the learner ended before the run did");
    }

    private void TellOfEnvironments(string agent, string environment)
    {
        if (EnvironmentShares.Warning(agent, turn.Copies!) is { } warning)
        {
            turn.Listener.Warn(warning);
        }

        if (EnvironmentShares.Note(agent, environment, turn.Copies!) is { } note)
        {
            turn.Listener.Note(note);
        }
    }

    private PackedRun Result()
    {
        // What a script does after its last step is no part of the run's time.
        turn.Times ??= turn.Clock.Read().Without(turn.OtherSeconds.Compiling, turn.OtherSeconds.Stating);
        turn.Copies!.RecordUnscored();
        return PackedRun.Of(StoredForms.Of(turn.Run, turn.Number, turn.Times.Value)) with { Inputs = inputs };
    }

    /// <summary>One run in Python's hands.</summary>
    private sealed record Turn(ScoredRun Run, int Number, IJobListener Listener, Dictionary<string, object> Message)
    {
        public RunCopies? Copies { get; set; }

        /// <summary>The numbers of the drivers of the environments that the learner has made.</summary>
        public List<int> Drivers { get; } = [];

        public RunClock Clock { get; } = new(Run.Context.Position);

        /// <summary>
        /// What Python has spent since its first environment on compiling, and on stating its policy.
        /// </summary>
        public (double Compiling, double Stating) OtherSeconds { get; set; }

        public RunTimes? Times { get; set; }

        public Exception? Failure { get; set; }
    }
}
