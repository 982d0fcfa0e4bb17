using Arena.Hosting;

namespace Arena.Engine;

/// <summary>An environment that a foreign caller has opened outside a tournament, with all its copies.</summary>
internal sealed class ForeignEnvironment : IDisposable
{
    private readonly HostServices host;
    private readonly LoadedEnvironment loaded;
    private readonly RandomStreams streams;
    private int openRuns;

    public ForeignEnvironment(string use, object options, RunSetup setup)
    {
        host = StandaloneRuns.HostFor(setup);
        var request = StandaloneRuns.Request(use, options, PluginRole.Environment);
        var (name, configured) = StandaloneRuns.Resolve(request, PluginRole.Environment, host);
        loaded = new(configured, host, new(), solutions: null);
        streams = new(setup.Seed, setup.Name ?? name, setup.Run);
    }

    /// <summary>Starts a run that has no last episode.</summary>
    public RunDriver StartRun()
    {
        var random = streams.ForEnvironment();
        var driver = loaded.StartRun(streams, [int.MaxValue], random, place: new()).CreateDriver();
        driver.Record = new(random);
        openRuns++;
        return driver;
    }

    /// <summary>Disposes a run, and with the last one the environment.</summary>
    public void Close(RunDriver driver)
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
}
