using System.Text.Json;

namespace Arena.Agents.Python;

/// <summary>Relays a run to a learner in another process, which is kept from one clean run to the next.</summary>
[Agent("python", "A learner in a Python file. Name the file itself with --agent or use.")]
internal sealed class PythonAgent : ITabularAgent, IPositiveAgent, IDisposable
{
    private readonly Spare spare;
    private readonly Interpreter learner;
    private readonly int episodes;
    private int episode;
    private bool starting,
        finished;

    public PythonAgent(Problem problem, PythonOptions options, RandomSource random, IRunCache cache)
    {
        spare = cache.GetOrCreate(() => new Spare());
        (learner, episodes) = (spare.Learner ??= new(options), problem.Episodes);
        var kind = problem is TabularProblem ? "tabular" : "positive";
        if (!learner.Stated("kinds").Contains(kind))
        {
            throw new DeclinedException($"its kinds do not include \"{kind}\"");
        }

        var run = new Dictionary<string, object>
        {
            ["type"] = "run",
            ["kind"] = kind,
            ["seed"] = random.Next(),
            ["episodes"] = episodes,
            ["stepLimit"] = problem.StepLimit,
            ["options"] = options.Own,
        };
        if (problem is TabularProblem table)
        {
            var states = Enumerable.Range(0, table.StateCount);
            run["actions"] = states.Select(table.ActionCount);
            run["costs"] = states
                .Where(_ => !table.Costs.IsEmpty)
                .Select(state => table.Costs.Slice(table.FirstPair[state], table.ActionCount(state)));
        }
        else if (problem is PositiveProblem system)
        {
            (run["s"], run["r"]) = (system.StateCosts, system.InputCosts);
            run["blocks"] = system.FirstInput.Zip(system.FirstInput.Skip(1), (first, next) => next - first);
            run["E"] = Enumerable
                .Range(0, system.StateCount)
                .Select(i => system.Limits.Columns(i).ToArray().Select(j => new[] { j, system.Limits[i, j] }));
        }

        learner.Send(run);
    }

    public void BeginEpisode(int episode) => (this.episode, starting) = (episode, true);

    public int Act(int state) =>
        Ask(state) is var action && action.ValueKind == JsonValueKind.Number && action.TryGetInt32(out var index)
            ? index
            : throw new InputException($"illegal action {action}: it must be a whole number");

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state) =>
        Ask(state.ToArray()) is var action && action.ValueKind == JsonValueKind.Array
            ? action.Deserialize<double[]>()
            : throw new InputException($"infeasible input {action}: it must be a list of numbers");

    public void Observe(int state, int action, Step<int> step) =>
        Tell(step.Observation, step.Cost, step.Terminated, step.Truncated);

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step) =>
        Tell(step.Observation.ToArray(), step.Cost, step.Terminated, step.Truncated);

    /// <summary>A learner whose run broke off is in an unknown state, so the next run starts a new one.</summary>
    public void Dispose()
    {
        if (!finished)
        {
            spare.Dispose();
        }
    }

    private JsonElement Ask<T>(T state)
    {
        if (starting)
        {
            starting = false;
            learner.Send(
                new
                {
                    type = "reset",
                    episode,
                    state,
                }
            );
        }

        return learner.Receive().GetProperty("action");
    }

    private void Tell<T>(T state, double cost, bool terminated, bool truncated)
    {
        learner.Send(
            new
            {
                type = "step",
                state,
                cost,
                terminated,
                truncated,
            }
        );
        if ((terminated || truncated) && episode == episodes - 1)
        {
            learner.Send(new { type = "end" });
            learner.Receive();
            finished = true;
        }
    }

    private sealed class Spare : IDisposable
    {
        public Interpreter? Learner { get; set; }

        public void Dispose()
        {
            Learner?.Dispose();
            Learner = null;
        }
    }
}
