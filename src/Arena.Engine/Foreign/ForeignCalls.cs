using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Arena.Engine;

/// <summary>
/// The functions through which Python plays runs in its own process. Both sides ship together, so they may change.
/// </summary>
internal static class ForeignCalls
{
    private static readonly ConcurrentDictionary<int, RunDriver> Drivers = [];
    private static readonly ConcurrentDictionary<int, ForeignEnvironment> Environments = [];
    private static int lastNumber;

    [UnmanagedCallersOnly]
    public static int Reset(nint address) => Drive(new(address), isStep: false);

    [UnmanagedCallersOnly]
    public static int Step(nint address) => Drive(new(address), isStep: true);

    /// <summary>All that is too rare for its speed to matter.</summary>
    [UnmanagedCallersOnly]
    public static nint Call(nint request) => JsonCall.Answer(request, Answer);

    /// <summary>Makes a run known under a number that no other has had, and describes it for the caller.</summary>
    public static (int Number, Dictionary<string, object> Message) Offer(RunDriver driver)
    {
        var number = Interlocked.Increment(ref lastNumber);
        Drivers[number] = driver;
        var message = RunMessage.Of(driver.Run.Problem, driver.Run.CreateAgentRandom());
        message["run"] = number;
        return (number, message);
    }

    public static void Withdraw(int number) => Drivers.TryRemove(number, out _);

    private static int Drive(SharedBlock block, bool isStep)
    {
        if (!Drivers.TryGetValue(block.Run, out var driver))
        {
            return Outcome.Failed;
        }

        try
        {
            return isStep ? driver.Step(block) : driver.Reset(block);
        }
        catch (Exception error)
        {
            driver.Fault = error;
            return Outcome.Failed;
        }
    }

    private static object? Answer(JsonElement request)
    {
        var verb = request.Text("verb");
        if (verb == "open")
        {
            return Open(request);
        }

        var number = request.GetProperty("run").GetInt32();
        var driver = Drivers.GetValueOrDefault(number) ?? throw new InputException("this run has ended");
        var run = driver.Run;
        switch (verb)
        {
            case "fault":
                return new { cause = driver.Fault!.Message };
            case "totals":
                return new { run.Regret, run.Realized, run.Cost };
            case "largestCost":
                return new { driver.LargestCost };
            case "record":
                RecordDiagnostics(run, request.GetProperty("values"));
                return null;
            case "seed":
                driver.Record!.Random.ContinueAs(new(request.GetProperty("seed").GetUInt64()));
                return null;
            case "copy":
                var copy = Environments[number].StartRun();
                driver.Record!.Reproduce(driver, copy);
                return Offer(copy, Environments[number]);
            default:
                Withdraw(number);
                Environments.Remove(number, out var environment);
                environment!.Close(driver);
                return null;
        }
    }

    private static Dictionary<string, object> Open(JsonElement request)
    {
        var setup = new RunSetup
        {
            Seed = request.GetProperty("seed").GetInt64(),
            Run = request.GetProperty("number").GetInt32(),
            Plugins = request.GetProperty("plugins").Deserialize<string[]>()!,
        };
        var environment = new ForeignEnvironment(request.Text("use"), request.GetProperty("options").Plain()!, setup);
        return Offer(environment.StartRun(), environment);
    }

    private static Dictionary<string, object> Offer(RunDriver driver, ForeignEnvironment environment)
    {
        var (number, message) = Offer(driver);
        Environments[number] = environment;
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
