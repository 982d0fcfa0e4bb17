using System.Collections.Concurrent;
using System.Text.Json;
using Arena.Engine;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>
/// The learners that arena.agent has made, by number. python/arena/_api/learners.py is the other side.
/// </summary>
internal static class Learners
{
    private static readonly ConcurrentDictionary<int, Learner> Known = [];
    private static int lastNumber;

    /// <summary>Makes a learner, and describes its problem.</summary>
    public static object Create(JsonElement request)
    {
        var setup = new RunSetup
        {
            Seed = request.GetProperty("seed").GetInt64(),
            Episodes = request.Number("episodes"),
            Steps = request.Get<int?>("steps"),
            Plugins = request.Get<string[]>("plugins")!,
        };
        var options = request.GetProperty("options").Plain();
        Learner learner = ProblemOf(request, setup) switch
        {
            PositiveProblem system => new PositiveLearner(request.Text("use"), system, options, setup),
            var table => new TabularLearner(request.Text("use"), (TabularProblem)table, options, setup),
        };
        var number = Interlocked.Increment(ref lastNumber);
        Known[number] = learner;
        var message = RunMessage.Of(learner.Problem, new(0));
        message["learner"] = number;
        return message;
    }

    public static object? Answer(string verb, int number, JsonElement request)
    {
        switch (verb, Known[number])
        {
            case ("act", PositiveLearner learner):
                return new { action = learner.Act(request.Get<double[]>("state")) };
            case ("act", TabularLearner learner):
                return new { action = learner.Act(request.Number("state")) };
            case ("observe", PositiveLearner learner):
                learner.Observe(
                    request.Get<double[]>("state"),
                    request.Get<double[]>("action"),
                    request.Get<double[]>("next"),
                    request.Get<bool>("terminated") || request.Get<bool>("truncated"));
                return null;
            case ("observe", TabularLearner learner):
                learner.Observe(request.Number("state"), request.Number("action"), StepIn(request));
                return null;
            case ("choices", var learner):
                return new { choices = (learner as PositiveLearner)?.Gain ?? ((TabularLearner)learner).Policy };
            case ("qValues", var learner):
                return new { values = QValuesOf(learner) };
            case ("estimate", var learner):
                return new { values = learner.Problem is PositiveProblem system ? EstimateOf(learner, system) : null };
            case ("endEpisode", var learner):
                learner.EndEpisode();
                return null;
            case ("close", var learner):
                Known.Remove(number, out _);
                learner.Dispose();
                return null;
            default:
                throw new InvalidOperationException($"a learner has no verb \"{verb}\"");
        }
    }

    private static Step<int> StepIn(JsonElement request)
    {
        var cost = request.Get<double>("cost");
        return request.Get<bool>("terminated") ? Step.Termination(0, cost)
            : request.Get<bool>("truncated") ? Step.Truncation(request.Number("next"), cost)
            : Step.Transition(request.Number("next"), cost);
    }

    private static double[]? QValuesOf(Learner learner)
    {
        var q = new double[learner.Problem is PositiveProblem system
            ? system.StateCount + system.InputCount
            : ((TabularProblem)learner.Problem).PairCount];
        q.AsSpan().Fill(double.NaN);
        return learner.Agent.TryCopyQValues(q) ? q : null;
    }

    private static double[]? EstimateOf(Learner learner, PositiveProblem problem)
    {
        var byColumn = new double[checked(problem.StateCount * (problem.StateCount + problem.InputCount))];
        return ((IPositiveAgent)learner.Agent).TryCopyEstimate(byColumn) ? byColumn : null;
    }

    /// <summary>The problem is a model's file, a plant's keys as text, or the actions of a tabular one.</summary>
    private static Problem ProblemOf(JsonElement request, RunSetup setup)
    {
        if (request.Get<int[]>("actions") is { } actions)
        {
            return new TabularProblem(actions)
            {
                Costs = [.. request.Get<double[][]>("costs")!.SelectMany(costs => costs)],
                StepLimit = request.Number("stepLimit"),
            };
        }

        using var host = StandaloneRuns.HostFor(setup);
        var model = request.Get<string>("plant") is { } text
            ? PlantMessage.Read(text, "the plant")
            : host.ModelFiles.Read(request.Text("file"), new()
            {
                AllowsMissingDynamics = true,
                Options = request.Get<Dictionary<string, string>>("format")!,
            });
        return (model, request.Get<bool>("knowsStructure")) switch
        {
            (PositiveModel plant, true) when plant.A.Entries.Any() =>
                plant.Problem with { Structure = plant.Structure() },
            (_, true) => throw new InputException("a known structure needs a positive system with its A and B"),
            (PositiveModel plant, _) => plant.Problem,
            _ => ((SspModel)model).Problem,
        };
    }
}
