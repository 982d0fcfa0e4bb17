using System.Text.Json;
using Arena.Toolkit;

namespace Arena.Python;

/// <summary>
/// Takes each step in a Python process, with the messages of docs/reference/protocol.md. Here the host sends the
/// actions. Copies of a run share the process, so each message names its copy.
/// </summary>
internal sealed class PipedEnvironment : ITabularEnvironment, IDisposable
{
    /// <summary>The default step limit grows with the states, as the help of the option says.</summary>
    private const int StepsPerState = 100;

    private readonly SharedProcess process;
    private readonly RandomSource random;
    private readonly int seed;
    private readonly double bonus;
    private readonly long copy;

    /// <summary>The limit that the environment stated, unless the option stepLimit has raised it.</summary>
    private readonly int? ownLimit;
    private int steps;
    private long restartsSeen;
    private bool isOpen;
    private bool awaitsReply;

    public PipedEnvironment(
        PythonEnvironmentOptions options, SspEnvironmentOptions settings, IRunCache cache, RandomSource random)
    {
        this.random = random;
        var found = options.Handshake;
        process = cache.GetOrCreate(() => new SharedProcess(new(() => options.Start(surveys: false))));
        copy = process.CopiesMade++;
        seed = random.Next();
        bonus = found.Get<double>("bonus");
        Model = cache.GetOrCreate(() => Tuple.Create(PythonEnvironment.ModelOf(found))).Item1;
        var problem = new TabularProblem(Enumerable.Repeat(found.Get<int>("actions"), found.Get<int>("states")));
        Problem = problem with
        {
            StepLimit = settings.StepLimit ?? Math.Max(problem.StepLimit, StepsPerState * problem.StateCount),
            IsStepLimitImposed = true,
            Costs = Model is null || settings.HiddenCosts ? [] : Model.Problem.Costs,
            StateFeatures = cache.GetOrCreate(() => Tuple.Create(PythonEnvironment.FeaturesOf(found))).Item1,
        };
        ownLimit = found.Get<int?>("stepLimit") is { } own && own >= Problem.StepLimit ? own : null;

        // The process is started now, while the host allows a run the time to set up.
        _ = process.Kept.Running;
    }

    public TabularProblem Problem { get; }

    public SspModel? Model { get; }

    public int Reset(int episode)
    {
        if (!isOpen)
        {
            isOpen = true;
            process.OpenCopies++;
            if (process.OpenCopies == 1)
            {
                process.Kept.Running.Send(new { type = "run", seed });
            }
        }

        steps = 0;
        return Ask(new { type = "reset", copy, seed = DrawSeed() }).GetProperty("state").GetInt32();
    }

    public Step<int> Step(int action)
    {
        // The host restarts the stream to couple runs, and the environment's own generator must follow.
        var reply = Ask(
            new { type = "step", copy, action, seed = random.Restarts == restartsSeen ? null : DrawSeed() });
        var cost = reply.GetProperty("cost").GetDouble();
        if (reply.GetProperty("terminated").GetBoolean())
        {
            return Arena.Step.Termination(Problem.Goal, cost + bonus);
        }

        var state = reply.GetProperty("state").GetInt32();
        steps++;
        return reply.GetProperty("truncated").GetBoolean() || steps == ownLimit
            ? Arena.Step.Truncation(state, cost)
            : Arena.Step.Transition(state, cost);
    }

    /// <summary>A process that failed to answer is in an unknown state, so the next run starts a new one.</summary>
    public void Dispose()
    {
        process.OpenCopies -= isOpen ? 1 : 0;
        isOpen = false;
        if (awaitsReply)
        {
            process.Dispose();
        }
    }

    private int? DrawSeed()
    {
        restartsSeen = random.Restarts;
        return random.Next();
    }

    private JsonElement Ask<T>(T message)
    {
        awaitsReply = true;
        process.Kept.Running.Send(message);
        var reply = process.Kept.Running.Receive();
        awaitsReply = false;
        return reply;
    }

    private sealed class SharedProcess(KeptInterpreter kept) : IDisposable
    {
        public KeptInterpreter Kept => kept;

        public long CopiesMade { get; set; }

        /// <summary>The copies that have been reset and not disposed. With none, the next starts a new run.</summary>
        public int OpenCopies { get; set; }

        public void Dispose() => kept.Dispose();
    }
}
