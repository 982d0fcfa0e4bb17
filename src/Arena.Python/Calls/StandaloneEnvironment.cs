using System.Text.Json;
using Arena.Engine;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>An environment that Python has opened outside a tournament, with all its deep copies.</summary>
internal sealed class StandaloneEnvironment : IDisposable
{
    private readonly HostServices host;
    private readonly LoadedEnvironment loaded;
    private readonly RandomStreams streams;
    private int openRuns;

    /// <summary>The request has the arguments of arena.environment.</summary>
    public StandaloneEnvironment(JsonElement request)
    {
        host = StandaloneRuns.HostFor(new() { Plugins = request.GetProperty("plugins").Deserialize<string[]>()! });
        var options = Plain(request.GetProperty("options"));
        var asked = StandaloneRuns.Request(request.Text("use"), options, PluginRole.Environment);
        var (name, configured) = StandaloneRuns.Resolve(asked, PluginRole.Environment, host);
        loaded = new(configured, host, new(), solutions: null) { Episodes = request.Number("episodes") };
        streams = new(request.GetProperty("seed").GetInt64(), name, request.Number("run"), request.Number("copy"));
    }

    /// <summary>Starts a run that has no last episode.</summary>
    public Driver StartRun()
    {
        var run = loaded.StartRun(streams, [int.MaxValue], place: new());
        var driver = Driver.For(new(run, ScoredEnvironments.All), origin: "");
        driver.Record = new(run);
        openRuns++;
        return driver;
    }

    public object DescribeModel() => ModelMessages.Of(FirstModel());

    public object DescribeSolution() => ModelMessages.SolutionOf(FirstModel());

    /// <summary>Disposes a run, and with the last one the environment.</summary>
    public void Close(Driver driver)
    {
        driver.Copies.First.Dispose();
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

    /// <summary>A value as the dictionaries, lists and scalars that stand for options given in code.</summary>
    private static object? Plain(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().ToDictionary(entry => entry.Name, entry => Plain(entry.Value)),
        JsonValueKind.Array => value.EnumerateArray().Select(Plain).ToList(),
        JsonValueKind.Null => null,
        JsonValueKind.String => value.GetString(),
        _ => value,
    };
}
