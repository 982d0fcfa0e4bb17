using Arena.Toolkit;

namespace Arena.Python;

/// <summary>
/// Takes each step in a Python process, with the messages of docs/reference/protocol.md. Here the host sends the
/// actions.
/// </summary>
internal sealed class PipedEnvironment : ITabularEnvironment, IDisposable
{
    /// <summary>The default step limit grows with the states, as the help of the option says.</summary>
    private const int StepsPerState = 100;

    private readonly EnvironmentChannel channel;
    private readonly RandomSource random;
    private readonly double bonus;

    /// <summary>The limit that the environment stated, unless the option stepLimit has raised it.</summary>
    private readonly int? ownLimit;
    private int steps;
    private long restartsSeen;

    public PipedEnvironment(
        PythonEnvironmentOptions options, SspEnvironmentOptions settings, IRunCache cache, RandomSource random)
    {
        this.random = random;
        var found = options.Handshake;
        channel = new(() => options.Start(surveys: false), cache, random);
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
    }

    public TabularProblem Problem { get; }

    public SspModel? Model { get; }

    public int Reset(int episode)
    {
        steps = 0;
        return channel.Ask(new { type = "reset", copy = channel.Copy, seed = DrawSeed() }).GetProperty("state")
            .GetInt32();
    }

    public Step<int> Step(int action)
    {
        // The host restarts the stream to couple runs, and the environment's own generator must follow.
        var seed = random.Restarts == restartsSeen ? null : DrawSeed();
        var reply = channel.Ask(new { type = "step", copy = channel.Copy, action, seed });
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

    public void Dispose() => channel.Dispose();

    private int? DrawSeed()
    {
        restartsSeen = random.Restarts;
        return random.Next();
    }
}
