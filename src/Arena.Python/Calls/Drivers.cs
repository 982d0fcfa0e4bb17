using System.Collections.Concurrent;
using System.Text.Json;
using Arena.Engine;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>The drivers of this process by number, and the rare requests about one of them.</summary>
internal static class Drivers
{
    private static readonly ConcurrentDictionary<int, Driver> Known = [];
    private static readonly ConcurrentDictionary<int, StandaloneEnvironment> Environments = [];
    private static int lastNumber;

    public static Driver? Find(int number) => Known.TryGetValue(number, out var driver) ? driver : null;

    /// <summary>Makes a driver known under a number that no other has had.</summary>
    public static int Add(Driver driver)
    {
        var number = Interlocked.Increment(ref lastNumber);
        Known[number] = driver;
        return number;
    }

    public static Driver Remove(int number) => Known.Remove(number, out var driver) ? driver : throw Ended();

    /// <summary>Starts a run outside a tournament, and describes it.</summary>
    public static object Open(StandaloneEnvironment environment) => Offer(environment.StartRun(), environment);

    /// <summary>Tells of a run. The size of x0 scales the space of actions that a script sees.</summary>
    public static Dictionary<string, object> MessageOf(ScoredRun run) =>
        new(RunMessage.Of(run.ShownProblem, run.CreateAgentRandom()))
        {
            ["startMass"] = (run.Model as PositiveModel)?.Start.Sum() ?? 0,
        };

    public static object? Answer(string verb, int number, JsonElement request)
    {
        var driver = Find(number) ?? throw Ended();
        var run = driver.Run;
        switch (verb)
        {
            case "fault":
                return new { cause = driver.Fault!.Message };
            case "totals":
                return new { run.Regret, run.Realized, run.Cost };
            case "maxCost":
                return new { (driver as TabularDriver)?.MaxCost };
            case "join":
                return new { isViewed = ((TabularDriver)driver).Join(request.Get<bool>("unitRewards")) };
            case "checkUnitRewards":
                ((TabularDriver)driver).CheckUnitRewards();
                return null;
            case "features":
                return FeatureMessages.Add([], (TabularProblem)driver.Problem, request.Number("state"));
            case "record":
                RecordDiagnostics(run, request.GetProperty("values"));
                return null;
            case "state":
                run.AskForStatements(new Statement(request, driver.Problem));
                return null;
            case "estimate":
                run.ReviewEstimate(new Statement(request, driver.Problem));
                return null;
            case "model":
                return Environments[number].DescribeModel();
            case "solution":
                return Environments[number].DescribeSolution();
            case "leave":
                driver.Stepper.Leave();
                return null;
            case "seed":
                driver.Stepper.Record!.Random.Restart(request.GetProperty("seed").GetUInt64());
                return null;
            case "copy":
                var copy = Environments[number].StartRun();
                driver.Stepper.Record!.Reproduce(copy.Stepper, driver.Stepper.IsInEpisode);
                return Offer(copy, Environments[number]);
            case "close":
                Environments.Remove(number, out var environment);
                environment!.Close(Remove(number));
                return null;
            default:
                throw new InvalidOperationException($"a driver has no verb \"{verb}\"");
        }
    }

    private static InputException Ended() => new("this run has ended");

    private static Dictionary<string, object> Offer(Driver driver, StandaloneEnvironment environment)
    {
        var number = Add(driver);
        Environments[number] = environment;
        var message = MessageOf(driver.Run);
        message["driver"] = number;
        return message;
    }

    private static void RecordDiagnostics(ScoredRun run, JsonElement values)
    {
        foreach (var entry in values.EnumerateObject())
        {
            var value = entry.Value.ValueKind == JsonValueKind.Number ? entry.Value.GetDouble() : double.NaN;
            run.Card.Diagnostics.AtLastCheckpoint.Record(entry.Name, value);
        }
    }
}
