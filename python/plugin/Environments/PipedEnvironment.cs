using System.Text.Json;
using Arena.Toolkit;

namespace Arena.Agents.Python;

/// <summary>Takes each step in a Python process, which makes the environment anew for each run.</summary>
internal sealed class PipedEnvironment : ITabularEnvironment, IDisposable
{
    private readonly KeptInterpreter kept;
    private readonly RandomSource random;
    private readonly int seed;
    private readonly double bonus;
    private bool hasStarted;
    private bool awaitsReply;

    public PipedEnvironment(
        PythonEnvironmentOptions options, SspEnvironmentOptions settings, IRunCache cache, RandomSource random)
    {
        this.random = random;
        var found = options.Greeting;
        kept = cache.GetOrCreate(() => new KeptInterpreter(options.Start));
        seed = random.Next();
        bonus = found.Get<double>("bonus");
        Model = cache.GetOrCreate(() => Tuple.Create(PythonEnvironment.ModelOf(found))).Item1;
        var problem = new TabularProblem(Enumerable.Repeat(found.Get<int>("actions"), found.Get<int>("states")));
        Problem = problem with
        {
            StepLimit = settings.StepLimit ?? problem.StepLimit,
            Costs = Model is null || settings.HiddenCosts ? [] : Model.Problem.Costs,
        };

        // Loading is done now, while the host allows a run the time to set up.
        _ = kept.Running;
    }

    public TabularProblem Problem { get; }

    public SspModel? Model { get; }

    public int Reset(int episode)
    {
        if (!hasStarted)
        {
            kept.Running.Send(new { type = "run", seed });
            hasStarted = true;
        }

        return Ask(new { type = "reset", seed = random.Next() }).GetProperty("state").GetInt32();
    }

    public Step<int> Step(int action)
    {
        var reply = Ask(new { type = "step", action });
        var state = reply.GetProperty("state").GetInt32();
        var cost = 0 - reply.GetProperty("reward").GetDouble();
        return state == SspModelBuilder.Goal ? Arena.Step.Termination(Problem.Goal, cost + bonus)
            : reply.GetProperty("truncated").GetBoolean() ? Arena.Step.Truncation(state, cost)
            : Arena.Step.Transition(state, cost);
    }

    /// <summary>A process that failed to answer is in an unknown state, so the next run starts a new one.</summary>
    public void Dispose()
    {
        if (awaitsReply)
        {
            kept.Dispose();
        }
    }

    private JsonElement Ask<T>(T message)
    {
        awaitsReply = true;
        kept.Running.Send(message);
        var reply = kept.Running.Receive();
        awaitsReply = false;
        return reply;
    }
}
