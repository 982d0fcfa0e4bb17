using System.Collections.Concurrent;
using System.Text.Json;
using Arena.Engine;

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

    public static object? Answer(string verb, int number, JsonElement request)
    {
        var driver = Find(number) ?? throw Ended();
        var run = driver.Copies.First;
        switch (verb)
        {
            case "fault":
                return new { cause = driver.Fault!.Message };
            case "totals":
                return new { run.Regret, run.Realized, run.Cost };
            case "maxCost":
                return new { driver.MaxCost };
            case "features":
                return FeatureMessages.Add([], (TabularProblem)run.Problem, request.Number("state"));
            case "record":
                RecordDiagnostics(run, request.GetProperty("values"));
                return null;
            case "state":
                run.Card.Statements?.Ask(new Statement(request, run.Problem));
                return null;
            case "estimate":
                ((PositiveRun)run).ReviewEstimate(new Statement(request, run.Problem));
                return null;
            case "model":
                return Environments[number].DescribeModel();
            case "solution":
                return Environments[number].DescribeSolution();
            case "leave":
                driver.Copies.Release(driver.Handle);
                return null;
            case "seed":
                driver.Record!.Random.Restart(request.GetProperty("seed").GetUInt64());
                return null;
            case "copy":
                var copy = Environments[number].StartRun();
                driver.Record!.Reproduce(copy, isOpen: driver.Handle.Run is not null);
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
        var message = RunMessage.Of(driver.Copies.First);
        message["driver"] = number;
        return message;
    }

    private static void RecordDiagnostics(ScoredRun run, JsonElement values)
    {
        foreach (var entry in values.EnumerateObject())
        {
            var value = entry.Value.ValueKind == JsonValueKind.Number ? entry.Value.GetDouble() : double.NaN;
            run.Card.Diagnostics.RecordAtLastCheckpoint(entry.Name, value);
        }
    }
}
