namespace Arena.Hosting;

/// <summary>A child that serves one run after another. After it is disposed, the next use starts another.</summary>
internal sealed class KeptProcess(Func<ChildProcess> start) : IDisposable
{
    private ChildProcess? child;

    public ChildProcess Running => child ??= start();

    public void Dispose()
    {
        child?.Dispose();
        child = null;
    }
}
