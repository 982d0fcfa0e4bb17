using System.Text.Json;
using Arena.Engine;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>An environment that Python has opened outside a tournament, with all its deep copies.</summary>
internal sealed class StandaloneEnvironment : IDisposable
{
    private const string StepsKey = "steps";

    private readonly HostServices host;
    private readonly int? steps;
    private readonly LoadedEnvironment loaded;
    private readonly RandomStreams streams;
    private int openRuns;

    /// <summary>The request has the arguments of arena.environment.</summary>
    public StandaloneEnvironment(JsonElement request)
    {
        host = StandaloneRuns.HostFor(new() { Plugins = request.GetProperty("plugins").Deserialize<string[]>()! });
        var options = (Dictionary<string, object?>)request.GetProperty("options").Plain()!;
        (string, ConfiguredPlugin) Resolve() => StandaloneRuns.Resolve(
            StandaloneRuns.Request(request.Text("use"), options, PluginRole.Environment), PluginRole.Environment, host);
        string name;
        ConfiguredPlugin configured;
        try
        {
            (name, configured) = Resolve();
        }
        catch (InputException) when (options.GetValueOrDefault(
            StepsKey) is JsonElement { ValueKind: JsonValueKind.Number } given)
        {
            // Unless the environment has an option of this name, it asks for a continuing run.
            options.Remove(StepsKey);
            steps = given.TryGetInt32(out var count) && count > 0
                ? count
                : throw new InputException($"steps is {given}, but must be a whole number of at least 1");
            (name, configured) = Resolve();
        }

        loaded = new(configured, host, new(), solutions: null)
        {
            Episodes = steps ?? request.Number("episodes"),
            IsContinuing = steps is not null,
        };
        streams = new(request.GetProperty("seed").GetInt64(), name, request.Number("run"), request.Number("copy"));
    }

    /// <summary>Starts a run that has no last episode, or a continuing one.</summary>
    public Driver StartRun()
    {
        var run = loaded.StartRun(streams, [steps ?? int.MaxValue], place: new());
        var driver = Driver.For(new(run, ScoredEnvironments.All), origin: "");
        driver.Stepper.Record = new(run);
        openRuns++;
        return driver;
    }

    public object DescribeModel() => ModelMessages.Of(FirstModel());

    public object DescribeSolution() => ModelMessages.SolutionOf(FirstModel());

    /// <summary>Disposes a run, and with the last one the environment.</summary>
    public void Close(Driver driver)
    {
        driver.Run.Dispose();
        openRuns--;
        if (openRuns == 0)
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        loaded.Dispose();
        host.Dispose();
    }

    private Model FirstModel()
    {
        using var run = loaded.StartRun(streams, [int.MaxValue], place: new());
        return run.FirstModel() ?? throw new InputException("this environment states no model");
    }
}
